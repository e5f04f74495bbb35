import type { StepObserver } from "../power/observer";
import type { Probe } from "./probes";

/** Reads its probes at both ends of every step. */
export abstract class Sampler implements StepObserver {
  private readonly from: Float64Array;
  private readonly to: Float64Array;

  constructor(readonly probes: readonly Probe[]) {
    this.from = new Float64Array(probes.length);
    this.to = new Float64Array(probes.length);
  }

  /** One step, over which values run straight from `from` to `to`. */
  abstract take(from: Float64Array, to: Float64Array, seconds: number): void;

  stepStarts(): void {
    this.read(this.from, true);
  }

  stepEnds(seconds: number): void {
    this.read(this.to, false);
    this.take(this.from, this.to, seconds);
  }

  private read(values: Float64Array, isStart: boolean): void {
    const { probes } = this;
    for (let index = 0; index < values.length; index++) {
      const { meter, measure, states, read } = probes[index]!;
      // A number that comes back from `read` has to be allocated, so the commonest signals are read in place.
      if (!meter) values[index] = states && !isStart ? this.from[index]! : read();
      else if (measure === "current") values[index] = meter.currentMa;
      else values[index] = measure === "voltage" ? meter.volts : meter.currentMa * meter.volts;
    }
  }
}
