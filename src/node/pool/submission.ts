import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, relative } from "node:path";
import type { Design } from "../../design/document";
import { InputError } from "../../design/problems";
import { leavesFolder } from "../../formats/paths";
import { withOwnFiles } from "../../analysis/explore/ownFiles";
import { attemptOn } from "../disk";
import { openFromDisk } from "../input";

/** Refuses what lies outside `root`, by its name or through a link, and what is no plain file: a pipe never ends. */
function confinedTo(root: string): (path: string) => void {
  const realRoot = attemptOn(root, () => realpathSync(root));
  return (path) => {
    // By name first, so that the answer does not tell whether a file out there exists.
    const isOutside =
      leavesFolder(relative(root, path)) || (existsSync(path) && leavesFolder(relative(realRoot, realpathSync(path))));
    if (isOutside) throw InputError.of("This lies outside the submission's folder.", { file: path });
    if (existsSync(path) && !statSync(path).isFile()) throw InputError.of("This is not a plain file.", { file: path });
  };
}

/** A submission with the files of its own folder embedded. The assignment has the files in `given`. */
export function openSubmission(path: string, given: readonly string[]): Design {
  const isFolder = attemptOn(path, () => statSync(path).isDirectory());
  const { design, readFile } = openFromDisk(path, confinedTo(isFolder ? path : dirname(path)));
  return withOwnFiles(design, (name) => {
    try {
      return readFile(name);
    } catch (cause) {
      // The assignment may itself name a file such as ../weather.csv.
      if (cause instanceof InputError && given.includes(name)) return undefined;
      throw cause;
    }
  });
}
