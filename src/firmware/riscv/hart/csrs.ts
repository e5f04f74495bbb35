import { CSR, MEI, MSI, MTI } from "../isa/names";

const MIE = 1 << 3;
const MPIE = 1 << 7;
/** The previous mode is always machine mode, the only one. */
const MPP = 3 << 11;
/** RV32IMAC. */
const MISA = 0x40001105;
const HIGH_HALF = 0x80;

/** Performance counters and their events, and physical memory protection. */
const ZERO_RANGES = [
  [0x323, 0x33f],
  [0x3a0, 0x3ef],
  [0xb03, 0xb1f],
  [0xb83, 0xb9f],
  [0xc03, 0xc1f],
  [0xc83, 0xc9f],
] as const;
const NAMED: ReadonlySet<number> = new Set(Object.values(CSR));

/** What the CSRs show of the rest of the core. */
export interface CsrSources {
  cycles(): number;
  retired(): number;
  mtime(): bigint;
  mip(): number;
}

export function halfOf(value: bigint, isHigh: boolean): number {
  return Number(BigInt.asIntN(32, isHigh ? value >> 32n : value));
}

export function withHalf(value: bigint, isHigh: boolean, half: number): bigint {
  const word = BigInt(half >>> 0);
  return isHigh ? (word << 32n) | BigInt.asUintN(32, value) : (BigInt.asUintN(32, value >> 32n) << 32n) | word;
}

/** A counter reads as `count + offset`. This is the offset once a half of it is written and `count` has gone on by `step`. */
function offsetAfterWrite(number: number, value: number, count: number, offset: bigint, step: number): bigint {
  return withHalf(BigInt(count) + offset, (number & HIGH_HALF) !== 0, value) - BigInt(count + step);
}

/** The control and status registers of machine mode. */
export class Csrs {
  mstatus = MPP;
  mie = 0;
  mtvec = 0;
  mscratch = 0;
  mepc = 0;
  mcause = 0;
  mtval = 0;
  private cycleOffset: bigint;
  private retiredOffset: bigint;

  constructor(private readonly sources: CsrSources) {
    this.cycleOffset = BigInt(-sources.cycles());
    this.retiredOffset = BigInt(-sources.retired());
  }

  get interruptsAreOn(): boolean {
    return (this.mstatus & MIE) !== 0;
  }

  /** Nothing, if there is no such CSR. */
  read(number: number): number | undefined {
    const isHigh = (number & HIGH_HALF) !== 0;
    // prettier-ignore
    switch (number) {
      case CSR.mstatus: return this.mstatus;
      case CSR.misa: return MISA;
      case CSR.mie: return this.mie;
      case CSR.mtvec: return this.mtvec;
      case CSR.mscratch: return this.mscratch;
      case CSR.mepc: return this.mepc;
      case CSR.mcause: return this.mcause;
      case CSR.mtval: return this.mtval;
      case CSR.mip: return this.sources.mip();
      case CSR.mcycle: case CSR.mcycleh: case CSR.cycle: case CSR.cycleh:
        return halfOf(BigInt(this.sources.cycles()) + this.cycleOffset, isHigh);
      case CSR.minstret: case CSR.minstreth: case CSR.instret: case CSR.instreth:
        return halfOf(BigInt(this.sources.retired()) + this.retiredOffset, isHigh);
      case CSR.time: case CSR.timeh:
        return halfOf(this.sources.mtime(), isHigh);
      default:
        // Start-up code for larger cores writes these, so they are wired to zero rather than absent.
        return NAMED.has(number) || ZERO_RANGES.some(([from, to]) => number >= from && number <= to) ? 0 : undefined;
    }
  }

  /** The writing instruction takes `cycles`. The next one finds a written counter at the written value. */
  write(number: number, value: number, cycles: number): void {
    // prettier-ignore
    switch (number) {
      case CSR.mstatus: this.mstatus = (value & (MIE | MPIE)) | MPP; break;
      case CSR.mie: this.mie = value & (MSI | MTI | MEI); break;
      // Modes 2 and 3 are reserved.
      case CSR.mtvec: if ((value & 2) === 0) this.mtvec = value; break;
      case CSR.mscratch: this.mscratch = value; break;
      case CSR.mepc: this.mepc = value & ~1; break;
      case CSR.mcause: this.mcause = value; break;
      case CSR.mtval: this.mtval = value; break;
      case CSR.mcycle: case CSR.mcycleh:
        this.cycleOffset = offsetAfterWrite(number, value, this.sources.cycles(), this.cycleOffset, cycles); break;
      case CSR.minstret: case CSR.minstreth:
        this.retiredOffset = offsetAfterWrite(number, value, this.sources.retired(), this.retiredOffset, 1); break;
    }
  }

  /** Where a trap goes. An interrupt's `cause` is negative. */
  vectorOf(cause: number): number {
    return ((this.mtvec & ~3) + (cause < 0 && this.mtvec & 1 ? cause << 2 : 0)) | 0;
  }

  enterTrap(cause: number, pc: number, value: number): void {
    this.mepc = pc;
    this.mcause = cause;
    this.mtval = value;
    this.mstatus = (this.interruptsAreOn ? MPIE : 0) | MPP;
  }

  leaveTrap(): void {
    this.mstatus = (this.mstatus & MPIE ? MIE : 0) | MPIE | MPP;
  }
}
