import { Time } from "../../../kernel/time";
import { halfOf, withHalf } from "../hart/csrs";
import type { DeviceAnswer } from "../hart/hart";

const MSIP = 0x0000;
const MTIMECMP = 0x4000;
const MTIME = 0xbff8;
const TICKS_PER_SECOND = 10_000_000n;
const PICOS_PER_TICK = 100_000;
/** 2³² ticks. Split like this, a 64-bit count becomes a time exactly and without BigInt, which is slow. */
const HIGH_UNIT = { seconds: 429, ticks: 4_967_296 };

function ticksAt({ seconds, picos }: Time): bigint {
  return BigInt(seconds) * TICKS_PER_SECOND + BigInt(Math.floor(picos / PICOS_PER_TICK));
}

/** The core-local interruptor: a 10 MHz timer that runs on in sleep, and the software interrupt. */
export class Clint {
  msip = 0;
  private readonly mtimecmp = new Uint32Array(2);
  private offset = 0n;
  private offsetHigh = 0;
  private offsetLow = 0;
  private readonly due = new Time();
  /** Firmware sets an alarm in three stores, and only the last one's time is worth working out. */
  private isDueStale = true;

  constructor(private readonly now: () => Time) {
    this.setMtime(0n);
  }

  /** When `mtime` reaches `mtimecmp`. */
  get deadline(): Time {
    if (this.isDueStale) {
      const high = this.mtimecmp[1]! - this.offsetHigh;
      const ticks = high * HIGH_UNIT.ticks + (this.mtimecmp[0]! - this.offsetLow);
      const carried = Math.floor(ticks / 1e7);
      const seconds = high * HIGH_UNIT.seconds + carried;
      this.due.seconds = Math.max(0, seconds);
      this.due.picos = seconds < 0 ? 0 : Math.max(0, ticks - carried * 1e7) * PICOS_PER_TICK;
      this.isDueStale = false;
    }
    return this.due;
  }

  mtime(): bigint {
    return ticksAt(this.now()) + this.offset;
  }

  access(offset: number, size: number, value: number | undefined): DeviceAnswer {
    if (size !== 4 || offset & 3) return "absent";
    const half = (offset >> 2) & 1;
    const register = offset & ~4;
    if (value === undefined) {
      if (register === MTIME) return halfOf(this.mtime(), half === 1);
      if (register === MTIMECMP) return this.mtimecmp[half]! | 0;
      return offset === MSIP ? this.msip : 0;
    }
    if (offset === MSIP) this.msip = value & 1;
    if (register === MTIMECMP) this.mtimecmp[half] = value;
    if (register === MTIME) this.setMtime(withHalf(this.mtime(), half === 1, value));
    this.isDueStale = true;
    return 0;
  }

  private setMtime(ticks: bigint): void {
    this.offset = ticks - ticksAt(this.now());
    this.offsetHigh = Number(this.offset >> 32n);
    this.offsetLow = Number(BigInt.asUintN(32, this.offset));
  }
}
