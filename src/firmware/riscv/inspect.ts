import type { Board } from "./board/board";
import type { Program } from "./elf/program";
import { disassemble } from "./isa/disassemble";
import { REGISTER_NAMES } from "./isa/names";

export interface CodeLine {
  address: number;
  /** The encoding, as 4 or 8 hexadecimal digits. */
  encoding: string;
  text: string;
  /** Such as `main+0x1c`. */
  label?: string;
}

/** Plain data, with unsigned values. */
export interface CoreView {
  pc: number;
  /** The function at the pc. */
  function?: string;
  /** x0 to x31 by their ABI names, then the CSRs of traps. */
  registers: { name: string; value: number }[];
  code: CodeLine[];
}

/** The instructions from `start` up to `end`, or to the end of executable memory. */
function listing(board: Board, { functions }: Program, start: number, end: number): CodeLine[] {
  const lines: CodeLine[] = [];
  for (let address = start; address < end;) {
    const instruction = board.code.read(address);
    if (!instruction) break;
    const encoding = (instruction.bits >>> 0).toString(16).padStart(2 * instruction.length, "0");
    const text = disassemble(instruction, address, (target) => functions.labelOf(target));
    lines.push({ address, encoding, text, label: functions.labelOf(address) });
    address += instruction.length;
  }
  return lines;
}

const FURTHEST_LOOK_BACK = 0x8000;

/** The registers, and up to `context` instructions on either side of the pc. */
export function inspect(board: Board, program: Program, context: number): CoreView {
  const { x, csrs } = board.hart;
  const pc = board.hart.pc >>> 0;
  const range = program.functions.ranges[program.functions.indexAt(pc)];
  // Instructions differ in length, so those before the pc can only be found from the function's start.
  const before = range && pc - range.start < FURTHEST_LOOK_BACK ? listing(board, program, range.start, pc) : [];
  const after = listing(board, program, pc, pc + 4 * (context + 1));
  const registers = [
    ...REGISTER_NAMES.map((name, index) => ({ name, value: x[index]! >>> 0 })),
    ...(["mstatus", "mie", "mtvec", "mepc", "mcause", "mtval"] as const).map((name) => ({
      name,
      value: csrs[name] >>> 0,
    })),
  ];
  const code = [...before.slice(Math.max(0, before.length - context)), ...after.slice(0, context + 1)];
  return { pc, function: range?.name, registers, code };
}
