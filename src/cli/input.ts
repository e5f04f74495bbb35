import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { asDesign, namesOf, type Design } from "../design/document";
import { readSetting } from "../design/dottedPaths";
import { setIn, startsWith, type Json, type Path } from "../design/json";
import { standingNotes, InputError, isError, type Problem } from "../design/problems";
import { embedFile } from "../formats/embeddedFiles";
import { EXCHANGE_LIMITS } from "../formats/exchangeLimits";
import { checkFileSize } from "../formats/fileSize";
import type { Folder } from "../formats/folder";
import { JsonText } from "../formats/jsonText";
import { openOneDesign, type FoundDesign } from "../formats/openFiles";
import { normalisePath } from "../formats/paths";
import { programTypeOf } from "../formats/sniff";
import { SeriesLoader } from "../formats/tables/seriesLoader";
import { decodeText } from "../formats/text";
import { withOwnFiles } from "../simulation/explore/ownFiles";
import { load, type Plan } from "../simulation/prepare";
import { ProgramLoader } from "../simulation/programLoader";
import { withTimeLimit } from "./timeLimit";

export interface DesignOptions {
  duration?: string;
  model?: string;
  workload?: string;
  set?: string[];
}

const FILE_ERRORS: Record<string, string> = {
  ENOENT: "There is no such file or folder.",
  ENOTDIR: "There is no such file or folder.",
  EACCES: "Permission is denied.",
  EISDIR: "This is a folder, not a file.",
  ENOSPC: "The disk is full.",
};

export function fileError(cause: unknown, file: string): InputError {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return InputError.of(FILE_ERRORS[code] ?? message, { file });
}

/** Runs a file operation, and turns its failure into a message about `file`. */
export function attemptOn<T>(file: string, operation: () => T): T {
  try {
    return operation();
  } catch (cause) {
    throw cause instanceof InputError ? cause : fileError(cause, file);
  }
}

export function readFile(file: string): Uint8Array {
  return attemptOn(file, () => {
    const status = statSync(file);
    // Reading a device such as /dev/zero would never end.
    if (status.isCharacterDevice()) throw new Error("This is a device, not a file.");
    checkFileSize(status.size, file);
    return readFileSync(file);
  });
}

/** The files in a folder, and with `isDeep` in those below it, without hidden ones. */
function listFiles(root: string, isDeep: boolean): string[] {
  const paths: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of attemptOn(folder, () => readdirSync(folder, { withFileTypes: true }))) {
      const path = normalisePath(`${folder}/${entry.name}`);
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isFile() || entry.isSymbolicLink()) paths.push(path);
      else if (isDeep && entry.isDirectory()) folders.push(path);
    }
    if (isDeep && paths.length + folders.length > EXCHANGE_LIMITS.files) {
      throw InputError.of(`There are over ${EXCHANGE_LIMITS.files} files in here. Give the design's file.`, {
        file: root,
      });
    }
  }
  return paths;
}

/**
 * Opens a design file, a MESSY file, an IP-XACT design, or a folder or zip with one of them. `admit` sees every path
 * before it is read, and may throw.
 */
export function openFromDisk(file: string, admit: (path: string) => void = () => undefined): FoundDesign {
  const isFolder = attemptOn(file, () => statSync(file).isDirectory());
  const path = normalisePath(file) || ".";
  let paths: string[] | undefined;
  const folder: Folder = {
    // Listed only for a folder, or when a component is not in its usual file.
    get paths() {
      return (paths ??= isFolder ? listFiles(file, true) : listFiles(dirname(file), false));
    },
    read(name) {
      admit(name === path ? file : name);
      return name === path ? readFile(file) : existsSync(name) ? readFile(name) : undefined;
    },
  };
  return openOneDesign(folder, path, isFolder);
}

/** A design with the command line's changes, which knows where each of its fields came from. */
export class DesignInput {
  design: Design;
  private readonly opened;
  private readonly series = new SeriesLoader((name) => this.readBeside(name));
  private readonly programs = new ProgramLoader((name) => this.readBeside(name), withTimeLimit);
  /** Latest first. */
  private readonly overrides: { path: Path; placeOf: (rest: Path) => Problem["place"] }[] = [];

  constructor(file: string, options: DesignOptions) {
    this.opened = openFromDisk(file);
    this.design = this.opened.design;
    if (options.workload !== undefined) this.setWorkload(options.workload);
    for (const key of ["duration", "model"] as const) {
      if (options[key] !== undefined) this.override(["simulation", key], options[key], () => ({ file: `--${key}` }));
    }
    for (const assignment of options.set ?? []) this.assign(assignment);
  }

  /** The problems of the design or a variant of it, each with its place, and its plan if it has no error. */
  async check(design = this.design): Promise<{ problems: Problem[]; plan?: Plan }> {
    const { problems: found, plan } = await load(design, this.series, this.programs);
    const problems = [...standingNotes(this.opened, design), ...found];
    return { problems: this.locate(problems), plan: plan && { ...plan, problems } };
  }

  async plan(): Promise<Plan> {
    const { problems, plan } = await this.check();
    if (!plan)
      throw new InputError(
        problems.filter((problem) => problem.severity !== "note").sort((a, b) => +isError(b) - +isError(a)),
      );
    return plan;
  }

  locate(problems: Problem[]): Problem[] {
    return problems.map((problem) => {
      const override = this.overrides.find(({ path }) => startsWith(problem.path, path));
      const place =
        problem.place ??
        override?.placeOf(problem.path.slice(override.path.length)) ??
        this.opened.placeOf(problem.path);
      return { ...problem, place };
    });
  }

  /** A data file that the design names, from its folder or its zip. */
  readBeside(name: string): Uint8Array | undefined {
    return this.opened.readFile(name);
  }

  /** The design with its files inside it, as a worker needs it. */
  selfContained(): Design {
    return withOwnFiles(this.design, (name) => this.readBeside(name));
  }

  private override(path: Path, value: Json, placeOf: (rest: Path) => Problem["place"]): void {
    this.design = asDesign(setIn(this.design, path, value));
    this.overrides.unshift({ path, placeOf });
  }

  private setWorkload(file: string): void {
    const [core] = namesOf(this.design, "core");
    if (core === undefined) throw InputError.of("The design has no core to run a workload.", { file: "--workload" });
    const type = programTypeOf(file, readFile(file));
    if (type) {
      this.design = embedFile(this.design, file, readFile(file));
      return this.override(["parts", core, "workload"], { type, file }, () => ({ file }));
    }
    const json = new JsonText(decodeText(readFile(file)), file);
    const isBareList = Array.isArray(json.value);
    const workload = isBareList ? { type: "steps", steps: json.value } : json.value;
    this.override(["parts", core, "workload"], workload, (rest) => json.placeOf(isBareList ? rest.slice(1) : rest));
  }

  private assign(assignment: string): void {
    const place = { file: `--set ${assignment}` };
    const { path, value } = readSetting(this.design, assignment, (text) => new JsonText(text, place.file).value, place);
    this.override(path, value, () => place);
  }
}
