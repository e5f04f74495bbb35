import { formatAddress } from "../../../design/format";
import { describeMissing } from "../elf/extensions";
import type { Program } from "../elf/program";
import type { Memory } from "../hart/memory";
import { EXCEPTION } from "../isa/names";

const INTERRUPTS: Readonly<Record<number, string>> = { 3: "software", 7: "timer", 11: "sensor" };

/** Such as `pc 0x80000124 in main`. */
export function describePc({ functions }: Program, pc: number): string {
  const name = functions.ranges[functions.indexAt(pc >>> 0)]?.name;
  return `pc ${formatAddress(pc >>> 0)}${name === undefined ? "" : ` in ${name}`}`;
}

function refusal(memory: Memory, address: number, right: "r" | "w" | "x"): string {
  const segment = memory.segmentAt(address);
  const at = formatAddress(address >>> 0);
  if (!segment) return `${at}, where nothing takes that access`;
  if (segment.access.includes(right)) return `${at}, across the end of "${segment.name}"`;
  return `${at}, but "${segment.name}" is not ${{ r: "readable", w: "writable", x: "executable" }[right]}`;
}

function describeCause(memory: Memory, cause: number, value: number): string {
  switch (cause) {
    case EXCEPTION.instructionAccess:
      return `tried to execute at ${refusal(memory, value, "x")}`;
    case EXCEPTION.loadAccess:
      return `tried to read at ${refusal(memory, value, "r")}`;
    case EXCEPTION.storeAccess:
      return `tried to write at ${refusal(memory, value, "w")}`;
    case EXCEPTION.loadMisaligned:
    case EXCEPTION.storeMisaligned:
      return `tried an atomic access at the misaligned address ${formatAddress(value >>> 0)}`;
    case EXCEPTION.illegalInstruction:
      return `met the illegal instruction ${formatAddress(value >>> 0, (value & 3) === 3 ? 8 : 4)}`;
    case EXCEPTION.breakpoint:
      return "met an EBREAK";
    case EXCEPTION.environmentCall:
      return "made an ECALL";
    default:
      return `took a ${INTERRUPTS[cause & 31]} interrupt`;
  }
}

/** Why a trap with no handler ends the run, to follow the core's name. */
export function describeTrap(
  program: Program,
  memory: Memory,
  trap: { cause: number; value: number; pc: number; ra: number },
): string {
  const { cause, value, pc, ra } = trap;
  // After a wild jump the pc says little, but the return address tells who called.
  const caller = cause === EXCEPTION.instructionAccess ? program.functions.labelOf(ra >>> 0) : undefined;
  const place = `${describePc(program, pc)}${caller === undefined ? "" : `, return address ${caller}`}`;
  const message = `${describeCause(memory, cause, value)} (${place}). It has no trap handler that can run.`;
  const lacksExtension = cause === EXCEPTION.illegalInstruction && program.missingExtensions.length > 0;
  return lacksExtension ? `${message} ${describeMissing(program.missingExtensions)}` : message;
}
