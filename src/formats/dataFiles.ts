import type { DataFileUse } from "../design/dataFileUses";
import { warning, type Problem } from "../design/problems";
import { baseName } from "./designFile";
import { portableName, portablePath } from "./paths";

/** Gives the bytes of a file that a design names, or nothing if there is no such file. */
export type ReadFile = (name: string) => Uint8Array | undefined;

export function missingDataFile({ path, name }: DataFileUse): Problem {
  const message = `The file "${name}" is neither in the design nor beside it, so the export lacks it.`;
  return { ...warning(path, message), missingFile: name };
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a === b || (a.length === b.length && a.every((byte, at) => byte === b[at]));
}

function foldersOf(path: string): string[] {
  const pieces = path.split("/");
  return pieces.slice(1).map((_, index) => pieces.slice(0, index + 1).join("/"));
}

/** The files of an export. Their paths stay inside its folder, and differ even where case is ignored. */
export class Bundle {
  readonly files = new Map<string, Uint8Array>();
  private readonly takenFiles = new Set<string>();
  private readonly takenFolders = new Set<string>();

  /** Holds a place for a file of the export's own, ahead of the data files. */
  reserve(path: string): void {
    this.put(path, new Uint8Array());
  }

  putText(path: string, text: string): void {
    this.put(path, new TextEncoder().encode(text));
  }

  /** Adds a data file at the path that its name means, if that is possible. */
  addInPlace(name: string, bytes: Uint8Array): string | undefined {
    const path = portablePath(name);
    return path !== undefined && this.tryAt(path, bytes) ? path : undefined;
  }

  /** Adds a data file, in place or else under a like name, and returns its path. */
  add(name: string, bytes: Uint8Array): string {
    let path = this.addInPlace(name, bytes);
    for (let count = 1; path === undefined; count++) {
      const candidate = `data${count > 1 ? count : ""}/${portableName(baseName(name))}`;
      if (this.tryAt(candidate, bytes)) path = candidate;
    }
    return path;
  }

  private tryAt(path: string, bytes: Uint8Array): boolean {
    const present = this.files.get(path);
    if (present) return present.length > 0 && sameBytes(present, bytes);
    const lower = path.toLowerCase();
    if (this.takenFolders.has(lower) || [lower, ...foldersOf(lower)].some((each) => this.takenFiles.has(each))) {
      return false;
    }
    this.put(path, bytes);
    return true;
  }

  private put(path: string, bytes: Uint8Array): void {
    this.files.set(path, bytes);
    this.takenFiles.add(path.toLowerCase());
    for (const folder of foldersOf(path.toLowerCase())) this.takenFolders.add(folder);
  }
}

export interface Export {
  /** By relative path. The top file comes first. */
  files: Map<string, Uint8Array>;
  /** Warnings for what is left out, and notes for what is renamed or assumed. */
  losses: Problem[];
}
