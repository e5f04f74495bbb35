import { create } from "zustand";
import type { Design } from "../../design/document";
import { fileReferences } from "../../design/fileReferences";
import { getIn } from "../../design/json";
import { baseName, openDesign, type OpenedDesign } from "../../formats/designFile";
import { embedFile } from "../../formats/embeddedFiles";
import { edit, useDesign } from "../store/design";
import { explain, tell } from "../store/messages";
import { showDialog, showTab } from "../store/view";
import { bytesOf, type PickedFile } from "./pick";
import { openNew } from "./storage";

export interface Candidate {
  path: string;
  opened: OpenedDesign;
}

/** Several designs that arrived together, for the user to choose from. */
export const useChoice = create<{ candidates: Candidate[]; files: PickedFile[] }>(() => ({
  candidates: [],
  files: [],
}));

function dataFileNames(design: Design): string[] {
  return [...new Set(fileReferences(design.parts, ["parts"]).map(({ name }) => name))];
}

/** The file at the path that the design names, or else the only one of that name. */
function findFile(name: string, designPath: string, files: PickedFile[]): PickedFile | undefined {
  const folders = designPath.split("/").slice(0, -1);
  for (const piece of name.split(/[\\/]/)) {
    if (piece === "..") folders.pop();
    else if (piece !== ".") folders.push(piece);
  }
  const namesakes = files.filter(({ file }) => file.name === baseName(name));
  return files.find(({ path }) => path === folders.join("/")) ?? (namesakes.length === 1 ? namesakes[0] : undefined);
}

async function readNamed(names: string[], designPath: string, files: PickedFile[]): Promise<[string, Uint8Array][]> {
  const found: [string, Uint8Array][] = [];
  for (const name of names) {
    const picked = findFile(name, designPath, files);
    if (picked) found.push([name, await bytesOf(picked)]);
  }
  return found;
}

function embedAll(design: Design, files: [string, Uint8Array][]): Design {
  return files.reduce((result, [name, bytes]) => embedFile(result, name, bytes), design);
}

export async function openCandidate({ path, opened }: Candidate, files: PickedFile[]): Promise<void> {
  showDialog(undefined);
  const needed = dataFileNames(opened.design).filter((name) => getIn(opened.design, ["files", name]) === undefined);
  openNew(embedAll(opened.design, await readNamed(needed, path, files)), opened.notes, true);
  showTab(
    useDesign.getState().analysis.problems.some((problem) => problem.severity === "error") ? "problems" : "traces",
  );
}

/** Opens a design with its data files, or gives the open design the data files that it names. */
export async function openFiles(files: PickedFile[]): Promise<void> {
  if (files.length === 0) return;
  const jsonFiles = files.filter(({ path }) => /\.jsonc?$/i.test(path));
  const forOpenDesign = await readNamed(dataFileNames(useDesign.getState().design), "", files);
  const candidates: Candidate[] = [];
  const failures: string[] = [];
  for (const picked of files.length === 1 && forOpenDesign.length === 0 ? files : jsonFiles) {
    try {
      candidates.push({ path: picked.path, opened: openDesign(await bytesOf(picked), picked.path) });
    } catch (cause) {
      failures.push(...explain(cause));
    }
  }
  if (candidates.length > 0 && failures.length > 0)
    tell("info", "Some JSON files are not designs and were passed over.", failures.slice(0, 2));
  if (candidates.length === 1) return openCandidate(candidates[0]!, files);
  if (candidates.length > 1) {
    useChoice.setState({ candidates: candidates.sort((a, b) => a.path.localeCompare(b.path)), files });
    return showDialog("choice");
  }
  if (forOpenDesign.length > 0) {
    edit((design) => embedAll(design, forOpenDesign));
    return void tell(
      "info",
      "Added to the design.",
      forOpenDesign.map(([name]) => name),
    );
  }
  const details =
    jsonFiles.length > 0
      ? failures.slice(0, 4)
      : ["There is no design among these files, and the open design names none of them.", ...failures];
  tell("error", "Nothing was opened. Your design is unchanged.", details);
}
