import { isObject, type Json, type Path } from "./json";

export interface FileReference {
  /** The key that holds the name. */
  path: Path;
  name: string;
}

/** Every data file, script and program that is named under `value`, which lies at `path`. */
export function fileReferences(value: Json | undefined, path: Path = []): FileReference[] {
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([key, child]) => {
    if (typeof child !== "string")
      return key === "messy" && path.length > 1 ? [] : fileReferences(child, [...path, key]);
    return key === "input_file" || key === "file" ? [{ path: [...path, key], name: child }] : [];
  });
}
