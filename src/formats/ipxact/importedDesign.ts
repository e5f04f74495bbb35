import type { ReadFile } from "../dataFiles";
import type { OpenedDesign } from "../designFile";

export interface ImportedDesign extends OpenedDesign {
  /** Reads the data files that the design names and does not embed. */
  readFile: ReadFile;
}
