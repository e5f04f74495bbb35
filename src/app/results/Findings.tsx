import { CircleAlert, CircleCheck, CircleX, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { textAt } from "../../design/json";
import { describePlace } from "../../design/problems";
import { describeValue } from "../../simulation/checks";
import { useProblems } from "../store/problems";
import { useRun } from "../store/run";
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

export function Checks(): ReactNode {
  const result = useRun((state) => state.result);
  if (!result || result.summary.end.reason === "running")
    return <p className="empty">Checks are judged when a run has ended.</p>;
  const { checks } = result.summary;
  if (checks.length === 0) return <p className="empty">Click the empty canvas, then add a check in the inspector.</p>;
  return checks.map(({ name, passed, value }, index) => (
    <p key={index} className="finding">
      {passed ? (
        <CircleCheck size={15} className="good" aria-label="passed" />
      ) : (
        <CircleX size={15} className="error" aria-label="failed" />
      )}
      <strong>{name}</strong>
      <span>{describeValue(textAt(result.design, ["checks", index, "metric"]) ?? "", value)}</span>
    </p>
  ));
}
