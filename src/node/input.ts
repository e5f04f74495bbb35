import { openOneDesign, type FoundDesign } from "../formats/openFiles";
import { AdjustedDesign, type DesignOptions } from "./adjustedDesign";
import { locate } from "./disk";

/**
 * Opens a design file, a MESSY file, an IP-XACT design, or a folder or zip with one of them. `admit` sees every path
 * before it is read, and may throw.
 */
export function openFromDisk(file: string, admit?: (path: string) => void): FoundDesign {
  const { folder, path, isFolder } = locate(file, admit);
  return openOneDesign(folder, path, isFolder);
}

/** The design in a file or folder, with the command line's changes. */
export class DesignInput extends AdjustedDesign {
  constructor(file: string, options: DesignOptions) {
    super(openFromDisk(file), options);
  }
}
