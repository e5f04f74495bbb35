import { create } from "zustand";
import { emptyDesign } from "../../design/document";
import { getIn, type Json, type Path } from "../../design/json";
import { embedFile } from "../../formats/embeddedFiles";
import { currentDesign, edit } from "../store/design";
import { attempt } from "../store/messages";
import { showDialog } from "../store/view";
import { bytesOf, pickFiles, type PickedFile } from "./pick";

export interface Incoming {
  name: string;
  /** As it would lie under the design's `files`. */
  file: Json;
  /** The series or LUT that it is meant for. */
  target?: Path;
  /** For the digitiser, in place of the file. */
  picture?: File;
}

/** The data file that the import dialog shows. */
export const useIncoming = create<Incoming>(() => ({ name: "", file: null }));

const UNREADABLE = "The file could not be read. Your design is unchanged.";

export function digitise(target?: Path, picture?: File): void {
  useIncoming.setState({ target, picture });
  showDialog("digitiser");
}

export async function importData(picked: PickedFile, target?: Path): Promise<void> {
  const { name, type } = picked.file;
  if (type.startsWith("image/")) return digitise(target, picked.file);
  const file = getIn(embedFile(emptyDesign(""), name, await bytesOf(picked)), ["files", name])!;
  useIncoming.setState({ name, file, target });
  showDialog("import");
}

/** Asks for a data file for the series or LUT at `target`. */
export function importInto(target?: Path): void {
  void attempt(UNREADABLE, async () => {
    const [picked] = await pickFiles("one");
    if (picked) await importData(picked, target);
  });
}

export function previewEmbedded(name: string, target: Path): void {
  useIncoming.setState({ name, file: getIn(currentDesign(), ["files", name])!, target });
  showDialog("import");
}

/** Asks for the file that the design names but lacks. */
export function supplyFile(name: string): Promise<void> {
  return attempt(UNREADABLE, async () => {
    const [picked] = await pickFiles("one");
    const bytes = picked && (await bytesOf(picked));
    if (bytes) edit((design) => embedFile(design, name, bytes));
  });
}
