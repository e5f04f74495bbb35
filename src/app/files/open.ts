import { create } from "zustand";
import type { Design } from "../../design/document";
import { getIn, setIn, textAt, type Path } from "../../design/json";
import { InputError, describeProblem } from "../../design/problems";
import { baseName, openDesign, saveDesign, type OpenedDesign } from "../../formats/designFile";
import { embedFile } from "../../formats/embeddedFiles";
import { edit, useDesign } from "../store/design";
import { tell } from "../store/messages";
import { showTab } from "../store/view";
import { pickFiles, type PickedFile } from "./pick";
import { openNew } from "./storage";

export interface Candidate {
  path: string;
  opened: OpenedDesign;
}

/** Set while the user chooses among several designs that arrived together. */
export const useChoice = create<{ choice?: { candidates: Candidate[]; files: PickedFile[] } }>(() => ({}));

const bytesOf = async ({ file }: PickedFile): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

function explain(cause: unknown): string[] {
  return cause instanceof InputError ? cause.problems.map(describeProblem) : [String(cause)];
}

function dataFileNames(design: Design): string[] {
  const names = Object.values(design.parts).flatMap((part) =>
    ["vref", "iref", "profile"].map((key) => textAt(part, [key, "input_file"])),
  );
  return [...new Set(names.filter((name) => name !== undefined))];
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
  useChoice.setState({ choice: undefined });
  const needed = dataFileNames(opened.design).filter((name) => getIn(opened.design, ["files", name]) === undefined);
  openNew(embedAll(opened.design, await readNamed(needed, path, files)), opened.notes, true);
  showTab(
    useDesign.getState().analysis.problems.some((problem) => problem.severity === "error") ? "problems" : "traces",
  );
}

async function sortOut(files: PickedFile[]): Promise<void> {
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
  if (candidates.length > 1)
    return useChoice.setState({
      choice: { candidates: candidates.sort((a, b) => a.path.localeCompare(b.path)), files },
    });
  if (forOpenDesign.length > 0) {
    edit((design) => embedAll(design, forOpenDesign));
    return tell(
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

/** Opens a design with its data files, or gives the open design the data files that it names. */
export async function openFiles(arriving: Promise<PickedFile[]>): Promise<void> {
  try {
    const files = await arriving;
    if (files.length > 0) await sortOut(files);
  } catch (cause) {
    tell("error", "The files could not be read. Your design is unchanged.", explain(cause));
  }
}

/** Asks for a file and embeds it: under the name that the design is missing, or under its own for the field at a path. */
export async function supplyFile(target: string | Path): Promise<void> {
  const [picked] = await pickFiles("one");
  if (!picked) return;
  const bytes = await bytesOf(picked);
  if (typeof target === "string") edit((design) => embedFile(design, target, bytes));
  else edit((design) => embedFile(setIn(design, target, picked.path), picked.path, bytes));
}

export function downloadDesign(): void {
  const { design } = useDesign.getState();
  const name = (textAt(design, ["name"]) ?? "").replace(/[^\p{L}\p{N}_-]+/gu, "-") || "design";
  const href = URL.createObjectURL(new Blob([saveDesign(design)], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.json` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
