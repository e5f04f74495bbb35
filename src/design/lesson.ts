import { dataFileUses } from "./dataFileUses";
import type { Design } from "./document";
import { asText, getIn, isObject, listAt, startsWith, textAt, type Json, type Path } from "./json";

const ALWAYS_LOCKED: readonly Path[] = [["lesson"], ["checks"], ["simulation"]];

export interface LockedChange {
  path: Path;
  /** A sentence for the student. */
  message: string;
}

function hasLesson(design: Design): boolean {
  return isObject(design.lesson);
}

/** A file's name keeps its dots. */
export function pathOfLock(lock: string): Path {
  return lock.startsWith("files.") ? ["files", lock.slice("files.".length)] : lock.split(".");
}

/** The paths in `lesson.locked`, and after them the files that the locked fields and the settings name. */
export function lockedPaths(design: Design): Path[] {
  const listed = listAt(design, ["lesson", "locked"]).flatMap((lock) =>
    typeof lock === "string" ? [pathOfLock(lock)] : [],
  );
  const locks = [...ALWAYS_LOCKED, ...listed];
  const uses = dataFileUses(design).filter(({ path }) => locks.some((lock) => startsWith(path, lock)));
  return [...listed, ...uses.map(({ name }) => ["files", name])];
}

/** Whether the lesson forbids any change of this field. A group with only some locked fields is not locked. */
export function isLocked(design: Design, path: Path): boolean {
  return hasLesson(design) && [...ALWAYS_LOCKED, ...lockedPaths(design)].some((lock) => startsWith(path, lock));
}

/** Equality of JSON, whatever the order of keys. */
export function isSameJson(first: Json | undefined, second: Json | undefined): boolean {
  if (first === second) return true;
  const areAlike = Array.isArray(first) ? Array.isArray(second) : isObject(first) && isObject(second);
  if (!areAlike) return false;
  const keys = new Set([...Object.keys(first as object), ...Object.keys(second as object)]);
  return [...keys].every((key) => isSameJson(getIn(first, [key]), getIn(second, [key])));
}

/** The innermost fields at or below `path` that differ. A list counts as one field. */
export function* differences(before: Design, after: Design, path: Path): Generator<Path, void> {
  const [first, second] = [getIn(before, path), getIn(after, path)];
  if (isSameJson(first, second)) return;
  if (!isObject(first) || !isObject(second)) yield path;
  else for (const key of Object.keys({ ...first, ...second })) yield* differences(before, after, [...path, key]);
}

/** The first part that is missing, added or of another kind in `after`, where the lesson or a check forbids that. */
export function forbiddenPartChange(before: Design, after: Design): LockedChange | undefined {
  const areFixed = getIn(before, ["lesson", "fixed_parts"]) === true;
  const partsOf = (paths: Path[]): Set<unknown> => new Set(paths.map(([top, name]) => top === "parts" && name));
  const locked = partsOf(lockedPaths(before));
  const checked = partsOf(listAt(before, ["checks"]).map((check) => textAt(check, ["metric"])?.split(".") ?? []));
  for (const [name, { kind }] of Object.entries(before.parts)) {
    const path = ["parts", name];
    const cause =
      (locked.has(name) && "it has locked fields") ||
      (checked.has(name) && "a check measures it") ||
      (areFixed && "the lesson's parts are fixed");
    if (!cause) continue;
    if (getIn(after, path) === undefined) return { path, message: `The part "${name}" is needed: ${cause}.` };
    if (getIn(after, [...path, "kind"]) !== kind)
      return { path: [...path, "kind"], message: `The part "${name}" has to stay a ${asText(kind)}: ${cause}.` };
  }
  const added = areFixed ? Object.keys(after.parts).find((name) => !Object.hasOwn(before.parts, name)) : undefined;
  if (added === undefined) return undefined;
  return { path: ["parts", added], message: `The part "${added}" cannot be added: the lesson's parts are fixed.` };
}

/** The first thing that an edit changes against the lesson of `before`. A design without a lesson allows any edit. */
export function lockedChange(before: Design, after: Design): LockedChange | undefined {
  if (!hasLesson(before)) return undefined;
  // An older format would pass over locked keys that it does not know.
  if (after.milliwatt < before.milliwatt)
    return { path: ["milliwatt"], message: "The lesson locks the format version." };
  const partChange = forbiddenPartChange(before, after);
  if (partChange) return partChange;
  for (const lock of [...lockedPaths(before), ...ALWAYS_LOCKED]) {
    const [path] = differences(before, after, lock);
    if (path) return { path, message: `The lesson locks ${path.join(".")}.` };
  }
  return undefined;
}
