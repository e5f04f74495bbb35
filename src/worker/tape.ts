import type { Probe } from "../simulation/probes";
import { Recorder, type Recording } from "../simulation/recorder";
import { Sampler } from "../simulation/sampler";

const CAPACITY_VALUES = 1 << 23;

/** Every step of a stretch of a run, so that zooming and panning inside it need no new simulation. */
export class Tape extends Sampler {
  /** How long a stretch it holds. It stops growing when it is full. */
  seconds = 0;
  isFull = false;
  private readonly values = new Float64Array(CAPACITY_VALUES);
  private length = 0;

  constructor(
    probes: readonly Probe[],
    private readonly startSeconds: number,
  ) {
    super(probes);
  }

  take(from: Float64Array, to: Float64Array, seconds: number): void {
    const { values, length } = this;
    this.isFull ||= length + 1 + 2 * from.length > CAPACITY_VALUES;
    if (this.isFull) return;
    values[length] = seconds;
    values.set(from, length + 1);
    values.set(to, length + 1 + from.length);
    this.length += 1 + 2 * from.length;
    this.seconds += seconds;
  }

  covers(fromSeconds: number, toSeconds: number, signals: readonly string[]): boolean {
    const hasSignals = signals.every((signal) => this.probes.some((probe) => probe.signal === signal));
    const rounding = 1e-9 * (toSeconds - fromSeconds);
    return hasSignals && fromSeconds >= this.startSeconds && toSeconds - rounding <= this.startSeconds + this.seconds;
  }

  play(fromSeconds: number, toSeconds: number): Recording {
    const { values, probes } = this;
    const count = probes.length;
    const recorder = new Recorder(probes, toSeconds - fromSeconds, fromSeconds);
    const [first, last] = [new Float64Array(count), new Float64Array(count)];
    const between = (ends: Float64Array, at: number, fraction: number): void => {
      for (let index = 0; index < count; index++) {
        const from = values[at + 1 + index]!;
        ends[index] = probes[index]!.states ? from : from + (values[at + 1 + count + index]! - from) * fraction;
      }
    };
    const [from, to] = [fromSeconds - this.startSeconds, toSeconds - this.startSeconds];
    for (let at = 0, time = 0; at < this.length && time < to; time += values[at]!, at += 1 + 2 * count) {
      const seconds = values[at]!;
      const [start, end] = [Math.max(0, from - time), Math.min(seconds, to - time)];
      if (end <= start) continue;
      between(first, at, start / seconds);
      between(last, at, end / seconds);
      recorder.take(first, last, end - start);
    }
    return recorder.snapshot();
  }
}
