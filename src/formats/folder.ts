import type { ReadFile } from "./dataFiles";
import { baseName } from "./designFile";
import { normalisePath, pathBeside } from "./paths";

/** Files that arrived together: a folder on disk, a zip or a drop. Paths are normalised. */
export interface Folder {
  /** The files to look through. */
  paths: readonly string[];
  read: ReadFile;
  /** Whether files may have lost their folders on the way, as they do when they are picked one by one. */
  isLoose?: boolean;
}

/** Files by path. A function is called only if its file is needed. */
export type FileSet = ReadonlyMap<string, Uint8Array | (() => Uint8Array)>;

export function folderOf(files: FileSet): Folder {
  const byPath = new Map([...files].map(([path, content]) => [normalisePath(path), content]));
  const read: ReadFile = (path) => {
    const content = byPath.get(path);
    return typeof content === "function" ? content() : content;
  };
  return { paths: [...byPath.keys()], read, isLoose: true };
}

/** Reads what `file` names: at the path given or, in a loose folder, from the only file of that name. */
export function readerBeside(folder: Folder, file: string): ReadFile {
  return (name) => {
    const bytes = folder.read(pathBeside(file, name));
    if (bytes || !folder.isLoose) return bytes;
    const [namesake, second] = folder.paths.filter((path) => baseName(path) === baseName(name));
    return namesake === undefined || second !== undefined ? undefined : folder.read(namesake);
  };
}
