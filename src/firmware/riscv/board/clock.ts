import { Time } from "../../../kernel/time";

/** Turns the hart's cycles into time. It stops while the core sleeps or waits, and is anchored anew afterwards. */
export class CycleClock {
  private readonly anchorTime = new Time();
  private anchorCycle = 0;
  private readonly scratch = new Time();

  constructor(private readonly frequencyHz: number) {}

  anchor(cycle: number, time: Time): void {
    this.anchorCycle = cycle;
    this.anchorTime.set(time);
  }

  /** Counted from the anchor, so that a period of no whole picoseconds does not drift. Valid until the next call. */
  timeAt(cycle: number): Time {
    const { scratch, frequencyHz } = this;
    const cycles = cycle - this.anchorCycle;
    // Most stretches are short, and the remainder of doubles is slow.
    const rest = cycles < frequencyHz ? cycles : cycles % frequencyHz;
    scratch.seconds = Math.round((cycles - rest) / frequencyHz);
    scratch.picos = Math.round((rest * 1e12) / frequencyHz);
    return scratch.add(this.anchorTime);
  }

  /** The first cycle, from the anchor on, that begins at or after `time`. */
  cycleAt(time: Time): number {
    if (time.compare(this.anchorTime) <= 0) return this.anchorCycle;
    const cycle = this.anchorCycle + Math.round(time.secondsSince(this.anchorTime) * this.frequencyHz);
    return this.timeAt(cycle).compare(time) < 0 ? cycle + 1 : cycle;
  }
}
