import { analyse } from "../../design/analyse";
import { dataFileUses } from "../../design/dataFileUses";
import type { Design } from "../../design/document";
import { resolvePath } from "../../design/dottedPaths";
import { format2Uses } from "../../design/formatVersion";
import { getIn, listAt, setIn, type Path } from "../../design/json";
import { differences, forbiddenPartChange, isSameJson, lockedPaths, pathOfLock } from "../../design/lesson";
import { InputError, error, isError, partOf, suggest, type Problem } from "../../design/problems";

/** A submission under the assignment's rules. */
export interface Entry {
  design: Design;
  /** The dotted paths at which the submission said something else. */
  overridden: string[];
}

function lockFault(design: Design, lock: string): string | undefined {
  const [top, name = ""] = pathOfLock(lock).map(String);
  if (top === "files" && name !== "") {
    const files = [...Object.keys(design.files ?? {}), ...dataFileUses(design).map((use) => use.name)];
    return files.includes(name) ? undefined : `There is no file "${name}".${suggest(name, files)}`;
  }
  try {
    resolvePath(design, lock);
    return undefined;
  } catch (cause) {
    if (cause instanceof InputError) return cause.message;
    throw cause;
  }
}

/** Why a design cannot serve as an assignment. Its parts may be unfinished: finishing them can be the task. */
export function assignmentProblems(design: Design): Problem[] {
  const problems = analyse(design).problems.filter(
    (problem) => isError(problem) && ["simulation", "checks", "lesson"].includes(String(problem.path[0])),
  );
  if (listAt(design, ["checks"]).length === 0)
    problems.push(error(["checks"], "An assignment needs at least one check."));
  for (const [index, lock] of listAt(design, ["lesson", "locked"]).entries()) {
    const fault = typeof lock === "string" && lockFault(design, lock);
    if (fault) problems.push(error(["lesson", "locked", index], fault));
  }
  return problems;
}

/** The list item on the way to `path` that `design` lacks. Setting a field in it would put the item elsewhere. */
function missingItem(assignment: Design, design: Design, path: Path): Path | undefined {
  return path
    .map((_, index) => path.slice(0, index + 1))
    .find((item) => {
      const list = item.slice(0, -1);
      if (!Array.isArray(getIn(assignment, list))) return false;
      return !Array.isArray(getIn(design, list)) || getIn(design, item) === undefined;
    });
}

/**
 * The keys of format 2 on parts with locked fields, such as `parallel` beside a locked `capacity`. They would get
 * around the locks of a format 1 assignment, whose author did not know them.
 */
function unforeseenKeys(assignment: Design, design: Design): Path[] {
  if (assignment.milliwatt === 2 || design.milliwatt === 1) return [];
  const lockedParts = new Set(lockedPaths(assignment).flatMap((path) => partOf({ path }) ?? []));
  return [...format2Uses(design)]
    .filter((use) => use.isKey && lockedParts.has(partOf(use) ?? ""))
    .map(({ path }) => path);
}

/**
 * The submission with the assignment's checks, settings and locked fields, or why it cannot be graded. Both have to
 * embed their files. The submission gets those of the assignment that it names and lacks.
 */
export function applyAssignment(assignment: Design, submission: Design): Entry | string {
  const partChange = forbiddenPartChange(assignment, submission);
  if (partChange) return partChange.message;
  const overridden = new Set<string>();
  let design = setIn(submission, ["lesson"], assignment.lesson);
  for (const path of [["simulation"], ["checks"], ...lockedPaths(assignment)]) {
    const item = missingItem(assignment, design, path);
    if (item) return `${item.join(".")} is needed: it is locked.`;
    // To leave out the checks, the settings or a file contradicts nothing.
    const isLeftOut = path[0] !== "parts" && getIn(design, path) === undefined;
    for (const at of isLeftOut ? [] : differences(assignment, design, path))
      overridden.add(at.slice(0, at[0] === "files" ? 2 : undefined).join("."));
    design = setIn(design, path, getIn(assignment, path));
  }
  for (const path of unforeseenKeys(assignment, design)) {
    overridden.add(path.join("."));
    design = setIn(design, path, undefined);
  }
  // In format 1 the assignment's temperature, and any other key of format 2, would have no effect.
  if (assignment.milliwatt === 2) design = { ...design, milliwatt: 2 };
  for (const { name } of dataFileUses(design)) {
    const [own, given] = [getIn(design, ["files", name]), getIn(assignment, ["files", name])];
    // The very same object lets a loader reuse what it has parsed.
    if (own === undefined || isSameJson(own, given)) design = setIn(design, ["files", name], given);
  }
  return { design, overridden: [...overridden] };
}
