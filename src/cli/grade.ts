import { dataFileUses } from "../design/dataFileUses";
import type { Design } from "../design/document";
import { getIn, startsWith, textAt } from "../design/json";
import { lockedPaths } from "../design/lesson";
import { InputError, error, isError, type Problem } from "../design/problems";
import { assignmentProblems } from "../analysis/explore/assignment";
import { gradeAll, gradeCsv, type GradeRow } from "../analysis/explore/grade";
import { poolFor, writeTable, type BatchOptions } from "./batch";
import { DesignInput } from "../node/input";
import { listProblems } from "./terminal";

/** No submission could supply these. */
function missingLockedFiles(assignment: Design): Problem[] {
  const isLocked = (name: string): boolean => lockedPaths(assignment).some((lock) => startsWith(["files", name], lock));
  return dataFileUses(assignment)
    .filter(({ name }) => isLocked(name) && getIn(assignment, ["files", name]) === undefined)
    .map(({ path, name }) => error(path, `The file "${name}" is locked, but is neither in the design nor beside it.`));
}

/** A check on a part only gets a warning: it may measure something that the student has to add. */
async function reportWrongChecks(input: DesignInput, assignment: Design): Promise<void> {
  const wrong = (await input.check()).problems.filter((problem) => isError(problem) && problem.path[0] === "checks");
  const certain = wrong.filter(({ path }) => !textAt(assignment, path)?.startsWith("parts."));
  if (certain.length > 0) throw new InputError(certain);
  process.stderr.write(listProblems(wrong.map((problem) => ({ ...problem, severity: "warning" }))));
}

/** Returns the exit status. A submission that fails is a result, so it is 0. */
export async function grade(file: string, paths: string[], options: BatchOptions): Promise<number> {
  const input = new DesignInput(file, {});
  const assignment = input.selfContained();
  const problems = [...assignmentProblems(assignment), ...missingLockedFiles(assignment)];
  if (problems.length > 0) throw new InputError(input.locate(problems));
  await reportWrongChecks(input, assignment);

  const pool = poolFor(assignment, options);
  const submissions = paths.map((name) => ({ name, open: () => pool.openSubmission(name) }));
  await writeTable<GradeRow>(
    {
      noun: "submission",
      count: submissions.length,
      makeRows: (batch) => gradeAll(assignment, submissions, pool.run, batch),
      toCsv: (rows) => gradeCsv(assignment, rows),
    },
    pool,
    options.output,
  );
  return 0;
}
