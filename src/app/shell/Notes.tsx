import type { ReactNode } from "react";
import { describeProblem, type Problem } from "../../design/problems";

/** Problems and assumptions inside a dialog. */
export function Notes({ label, problems }: { label: string; problems: readonly Problem[] }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <ul className="notes" aria-label={label} tabIndex={0}>
      {problems.map((problem, index) => (
        <li key={index} className={problem.severity}>
          {describeProblem(problem)}
        </li>
      ))}
    </ul>
  );
}
