import { Time } from "../../../kernel/time";
import { halfOf, withHalf } from "../hart/csrs";
import type { DeviceAnswer } from "../hart/hart";

const MSIP = 0x0000;
const MTIMECMP = 0x4000;
const MTIME = 0xbff8;
const TICKS_PER_SECOND = 10_000_000n;
const PICOS_PER_TICK = 100_000;

function ticksAt({ seconds, picos }: Time): bigint {
  return BigInt(seconds) * TICKS_PER_SECOND + BigInt(Math.floor(picos / PICOS_PER_TICK));
}

/** The core-local interruptor: a 10 MHz timer that runs on in sleep, and the software interrupt. */
export class Clint {
  msip = 0;
  /** When `mtime` reaches `mtimecmp`. */
  readonly deadline = new Time();
  private mtimecmp = 0n;
  private offset: bigint;

  constructor(private readonly now: () => Time) {
    this.offset = -ticksAt(now());
  }

  mtime(): bigint {
    return ticksAt(this.now()) + this.offset;
  }

  access(offset: number, size: number, value: number | undefined): DeviceAnswer {
    if (size !== 4 || offset & 3) return "absent";
    const isHigh = (offset & 4) !== 0;
    const register = offset & ~4;
    if (value === undefined) {
      if (register === MTIME) return halfOf(this.mtime(), isHigh);
      if (register === MTIMECMP) return halfOf(this.mtimecmp, isHigh);
      return offset === MSIP ? this.msip : 0;
    }
    if (offset === MSIP) this.msip = value & 1;
    if (register === MTIMECMP) this.mtimecmp = withHalf(this.mtimecmp, isHigh, value);
    if (register === MTIME) this.offset = withHalf(this.mtime(), isHigh, value) - ticksAt(this.now());
    const ticks = this.mtimecmp > this.offset ? this.mtimecmp - this.offset : 0n;
    this.deadline.seconds = Number(ticks / TICKS_PER_SECOND);
    this.deadline.picos = Number(ticks % TICKS_PER_SECOND) * PICOS_PER_TICK;
    return 0;
  }
}
