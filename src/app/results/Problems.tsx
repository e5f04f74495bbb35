import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { describePlace } from "../../design/problems";
import { useProblems } from "../store/problems";
import { goTo } from "../store/view";

const ICONS = { error: CircleAlert, warning: TriangleAlert, note: Info };

export function Problems(): ReactNode {
  const problems = useProblems((state) => state.problems);
  if (problems.length === 0) return <p className="empty">Nothing is wrong with this design.</p>;
  return problems.map((problem, index) => {
    const Icon = ICONS[problem.severity];
    return (
      <button key={index} className="finding" onClick={() => goTo(problem)}>
        <Icon size={15} className={problem.severity} aria-label={problem.severity} />
        <code>{problem.path.join(".")}</code>
        <span>
          {problem.place && `${describePlace(problem.place)}: `}
          {problem.message}
        </span>
      </button>
    );
  });
}
