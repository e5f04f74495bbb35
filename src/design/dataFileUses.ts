import type { Design } from "./document";
import { getIn, isObject, type Json, type Path } from "./json";

export interface DataFileUse {
  /** The field that holds the name. */
  path: Path;
  name: string;
}

const FILE_KEYS = ["input_file", "file"];

function* usesIn(value: Json | undefined, path: Path): Generator<DataFileUse> {
  if (!isObject(value) && !Array.isArray(value)) return;
  for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    // What a part only keeps for MESSY is never read.
    if (key === "messy" && path.length === 2) continue;
    if (typeof child === "object") yield* usesIn(child, [...path, key]);
    else if (typeof child === "string" && child !== "" && FILE_KEYS.includes(String(key))) {
      yield { path: [...path, key], name: child };
    }
  }
}

/** Every `input_file` and `file` at any depth of any part or setting, whether or not the file is embedded. */
export function dataFileUses(design: Design): DataFileUse[] {
  const ofParts = Object.entries(design.parts).flatMap(([name, part]) => [...usesIn(part, ["parts", name])]);
  return [...ofParts, ...usesIn(getIn(design, ["simulation", "temperature"]), ["simulation", "temperature"])];
}
