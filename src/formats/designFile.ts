import { asDesign, type Design } from "../design/document";
import type { Path } from "../design/json";
import { InputError, type Place, type Problem } from "../design/problems";
import { JsonText } from "./jsonText";
import { importMessy, isMessy } from "./messy/importMessy";
import { decodeText } from "./text";

export interface OpenedDesign {
  design: Design;
  /** What had to be assumed. */
  notes: Problem[];
  /** Where in the file a field of the design came from. */
  placeOf(path: Path): Place;
}

/** Runs `read`, and gives the problems that it throws their places. */
export function withPlaces<T>(placeOf: (path: Path) => Place, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(
      cause.problems.map((problem) => ({ ...problem, place: problem.place ?? placeOf(problem.path) })),
    );
  }
}

/** Opens the JSON of a design or a MESSY file; the content tells which. `openFiles` also opens IP-XACT and zips. */
export function openDesign(bytes: Uint8Array, file: string): OpenedDesign {
  const json = new JsonText(decodeText(bytes), file);
  const placeOf = (path: Path): Place => json.placeOf(path);
  return withPlaces(placeOf, () => {
    if (!isMessy(json.value)) return { design: asDesign(json.value), notes: [], placeOf };
    const { design, notes, originOf } = importMessy(json.value, baseName(file).replace(/\.[^.]*$/, ""));
    return { design, notes, placeOf: (path) => placeOf(originOf(path)) };
  });
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}
