import type { Costs } from "../../../design/schema/elfWorkload";
import type { Functions } from "../elf/functions";
import type { Arena } from "../hart/arena";
import type { CodeCache, Placed } from "../hart/codeCache";
import type { Hart } from "../hart/hart";
import type { Memory } from "../hart/memory";
import { EXCEPTION } from "../isa/names";
import { Translator } from "../translator/translator";

/** Compiling a region costs about as much as interpreting it this often. */
const HOT_AFTER = 300;
/** The most instructions that one slice interprets. They take about as long as a whole slice of translated code. */
const SLICE_STEPS = 500;

/** Feeds the hart its instructions: cold ones to the interpreter, hot ones to the translator. */
export class Executor {
  /** Made when the first code turns hot, so that a short run compiles nothing. */
  translator: Translator | undefined = undefined;
  /** Set if the host would not compile WebAssembly. The interpreter then does all the work. */
  isTranslationRefused = false;
  private stepsLeft = 0;

  constructor(
    private readonly parts: { hart: Hart; code: CodeCache; memory: Memory },
    private readonly arena: Arena,
    private readonly functions: Functions,
    private readonly costs: Costs,
    private hotAfter = HOT_AFTER,
  ) {}

  get isSliceOver(): boolean {
    return this.stepsLeft <= 0;
  }

  beginSlice(): void {
    this.stepsLeft = SLICE_STEPS;
  }

  /** Interprets the instruction at the pc. */
  step(): void {
    const placed = this.fetch();
    if (placed) this.parts.hart.step(placed);
  }

  /** Runs up to the hart's `limit`, or until the slice is over. */
  run(): void {
    const { hart } = this.parts;
    for (; hart.cycles < hart.limit && !this.isSliceOver; this.stepsLeft--) {
      const placed = this.fetch();
      if (!placed) continue;
      if (!placed.entry && ++placed.heat > this.hotAfter) this.translate(placed);
      if (!placed.entry) hart.step(placed);
      else if (this.translator!.run(hart, placed) && hart.cycles < hart.limit) this.step();
    }
  }

  /** If the hart is in a jump to itself, as C start-up code is after `main`, books its turns up to the cycle `until`. */
  skipIdleLoop(until: number): boolean {
    const { hart, code } = this.parts;
    const placed = code.at(hart.pc);
    if (placed?.operation.kind !== "jal" || placed.imm !== 0 || placed.rd !== 0) return false;
    const turns = Math.ceil((until - hart.cycles) / placed.cycles);
    hart.charge(placed.owner, turns * placed.cycles, turns);
    return true;
  }

  /** Traps, and gives nothing, if the pc is not in executable memory. */
  private fetch(): Placed | undefined {
    const { hart, code, memory } = this.parts;
    const { pc } = hart;
    const placed = code.at(pc);
    if (!placed) {
      const address = memory.allows(pc, 2, "x") ? (pc + 2) | 0 : pc;
      hart.raise(this.functions.indexAt(pc >>> 0), EXCEPTION.instructionAccess, address);
    }
    return placed;
  }

  private translate(placed: Placed): void {
    try {
      this.translator ??= new Translator(this.arena, this.parts.code, this.costs.jump);
    } catch {
      // A content security policy without 'wasm-unsafe-eval'. Browsers differ in what they throw.
      this.isTranslationRefused = true;
      this.hotAfter = Infinity;
      return;
    }
    this.parts.memory.copiesOnRead = true;
    this.translator.translate(placed);
  }
}
