import type { Design } from "../../design/document";
import { listAt, textAt } from "../../design/json";
import type { CheckResult } from "../../simulation/checks";
import { applyAssignment } from "./assignment";
import { formatCsv } from "./csv";
import { runBatch, verdictOf, type Batch, type Run, type Verdict } from "./runs";

export interface Submission {
  name: string;
  /** The design with its own files embedded, or why it cannot be read. Called when its turn comes. */
  open: () => Promise<Design | string>;
}

export interface GradeRow extends Verdict {
  /** The submission's place in the list, from 0. */
  index: number;
  name: string;
  /** The assignment's checks, in order. Empty if the run did not finish. */
  checks: CheckResult[];
  /** The dotted paths at which the assignment replaced what the submission said. */
  overridden: string[];
}

/** The assignment embeds its files, and has no `assignmentProblems`. */
export function gradeAll(
  assignment: Design,
  submissions: readonly Submission[],
  run: Run,
  batch: Batch<GradeRow> = {},
): Promise<GradeRow[]> {
  const checkCount = listAt(assignment, ["checks"]).length;
  const rowOf = async ([index, { name, open }]: [number, Submission]): Promise<GradeRow> => {
    const submission = await open();
    const entry = typeof submission === "string" ? submission : applyAssignment(assignment, submission);
    if (typeof entry === "string") return { index, name, checks: [], overridden: [], ...verdictOf(assignment, entry) };
    const outcome = await run(entry.design);
    // The scripts' assertions follow the design's checks.
    const checks = typeof outcome === "string" ? [] : outcome.checks.slice(0, checkCount);
    const verdict = verdictOf(assignment, typeof outcome === "string" ? outcome : { ...outcome, checks });
    return { index, name, checks: verdict.finished ? checks : [], overridden: entry.overridden, ...verdict };
  };
  return runBatch([...submissions.entries()], rowOf, batch);
}

/** Each check has a column under its name, for pass or fail, and each metric one under its path. */
export function gradeCsv(assignment: Design, rows: readonly GradeRow[]): string {
  const checks = listAt(assignment, ["checks"]);
  const metricOfCheck = checks.map((check) => textAt(check, ["metric"]) ?? "");
  const metrics = [...new Set(metricOfCheck)];
  const names = checks.map((check, index) => `check ${index + 1}: ${textAt(check, ["name"]) ?? metricOfCheck[index]}`);
  return formatCsv([
    ["submission", "passed", "checks_passed", "checks_total", ...names, ...metrics, "overridden", "reason"],
    ...rows.map((row) => [
      row.name,
      row.passed,
      row.checks.filter(({ passed }) => passed).length,
      checks.length,
      ...checks.map((_, index) => row.checks[index]?.passed),
      ...metrics.map((metric) => row.checks[metricOfCheck.indexOf(metric)]?.value),
      row.overridden.join(" "),
      row.reason,
    ]),
  ]);
}
