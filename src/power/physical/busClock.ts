import { LowestSince } from "./lowestSince";
import { Sum } from "./sums";

interface PeakWatcher {
  notePeak(): void;
  notePeakAt(busVolts: number): void;
}

/** A bus's voltage V, and the integrals over time from which the totals of its idle meters follow. */
export class BusClock {
  volts = 0;
  /** While V is fixed the integrals stand still, and meters use the time alone. */
  isSteady = false;
  readonly voltSeconds = new Sum();
  /** Kept only once a meter needs it. */
  readonly secondsPerVolt = new Sum();
  /**
   * Meters that have carried a power: their current peaks at the lowest V, while their own part stays as it is. They
   * look that up when they change, so that a step costs the same however many there are.
   */
  readonly powerMeters: PeakWatcher[] = [];
  readonly lowestVolts = new LowestSince();
  /** The few that have carried a negative power, and so peak at the highest V. */
  readonly negativeMeters: PeakWatcher[] = [];

  constructor(readonly seconds: Sum) {}

  /** `volts` has one value for each weight. They are those of every other total, so that energy balances to rounding. */
  advance(seconds: number, weights: Float64Array, volts: Float64Array): void {
    let mean = 0;
    for (let stage = 0; stage < weights.length; stage++) mean += weights[stage]! * volts[stage]!;
    this.voltSeconds.add(seconds * mean);
    if (this.powerMeters.length > 0) this.advancePowers(seconds, weights, volts);
  }

  /** The same for a step in which V stays as it is. */
  hold(seconds: number): void {
    const { volts } = this;
    this.voltSeconds.add(seconds * volts);
    if (this.powerMeters.length === 0) return;
    if (volts > 0) this.secondsPerVolt.add(seconds / volts);
    this.noteVolts(volts, volts);
  }

  private advancePowers(seconds: number, weights: Float64Array, volts: Float64Array): void {
    let mean = 0;
    for (let stage = 0; stage < weights.length; stage++) if (volts[stage]! > 0) mean += weights[stage]! / volts[stage]!;
    this.secondsPerVolt.add(seconds * mean);
    this.noteVolts(volts[0]!, volts[weights.length - 1]!);
  }

  private noteVolts(from: number, to: number): void {
    const { lowestVolts, powerMeters, negativeMeters } = this;
    lowestVolts.add(Math.min(from, to));
    for (let index = 0; index < negativeMeters.length; index++) negativeMeters[index]!.notePeakAt(Math.max(from, to));
    if (lowestVolts.size < powerMeters.length + 64) return;
    for (const meter of powerMeters) meter.notePeak();
    lowestVolts.forget();
  }
}
