import type { Design } from "../design/document";
import { getIn, isObject, type Path } from "../design/json";
import { InputError, type Problem } from "../design/problems";
import { elfUses } from "../design/scripts";
import type { Specs } from "../design/specs";
import type { Program } from "../firmware/riscv/elf/program";
import type { ElfPrograms } from "../firmware/riscv/elfPrograms";

export interface LoadedElfs {
  problems: Problem[];
  elfs?: ElfPrograms;
}

interface ReadFile {
  bytes: Uint8Array;
  program: Program;
}

/** Reads the ELF files of a design, and checks each against the memory of the cores that run it. */
export class ElfLoader {
  /** By the embedded file's object, which edits elsewhere in the design leave as it is. */
  private readonly embedded = new WeakMap<object, ReadFile>();

  constructor(private readonly read: (design: Design, file: string, path: Path) => Uint8Array) {}

  async load(design: Design, specs: Specs): Promise<LoadedElfs> {
    const uses = elfUses(specs);
    if (uses.length === 0) return { problems: [] };
    const { ElfPrograms, checkFit, readElf } = await import("../firmware/riscv/elfPrograms");
    const problems: Problem[] = [];
    const files = new Map<string, ReadFile>();
    for (const { file, path, workload } of uses) {
      try {
        const stored = getIn(design, ["files", file]);
        let found = files.get(file) ?? (isObject(stored) ? this.embedded.get(stored) : undefined);
        if (found?.program.file !== file) {
          const bytes = this.read(design, file, path);
          found = { bytes, program: readElf(bytes, file) };
          if (isObject(stored)) this.embedded.set(stored, found);
        }
        files.set(file, found);
        checkFit(found.program, workload);
      } catch (cause) {
        if (!(cause instanceof InputError)) throw cause;
        problems.push(...cause.problems.map((problem) => ({ ...problem, path })));
      }
    }
    const programs = [...files.values()].map(({ program }) => program);
    return { problems, elfs: new ElfPrograms(new Map([...files].map(([file, { bytes }]) => [file, bytes])), programs) };
  }
}
