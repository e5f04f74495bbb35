import type { BucketRows } from "../bucketRows";
import { Sampler } from "../sampler";

interface LoggedStep {
  from: Float64Array;
  to: Float64Array;
  startSeconds: number;
  seconds: number;
}

/** Bounds the memory. A step's own overhead counts as `STEP_VALUES` values. */
const MOST_VALUES = 1 << 21;
const STEP_VALUES = 24;

/** The steps of one period, or of another short stretch. */
export class PeriodLog extends Sampler {
  count = 0;
  seconds = 0;
  /** Those past `count` wait to be used again. */
  readonly steps: LoggedStep[] = [];

  /** Whether it holds enough for a leap. The period that ends one may have a few steps more, and is always kept. */
  get isFull(): boolean {
    return this.count * (this.probes.length + STEP_VALUES) >= MOST_VALUES;
  }

  clear(): this {
    this.count = this.seconds = 0;
    return this;
  }

  take(from: Float64Array, to: Float64Array, seconds: number): void {
    const step = (this.steps[this.count++] ??= { from: from.slice(), to: to.slice(), startSeconds: 0, seconds });
    for (let index = 0; index < from.length; index++) {
      step.from[index] = from[index]!;
      step.to[index] = to[index]!;
    }
    step.startSeconds = this.seconds;
    step.seconds = seconds;
    this.seconds += seconds;
  }

  /** Fills a row with what lies between two times of the period. */
  sumUp(rows: BucketRows, row: number, fromSeconds: number, toSeconds: number): void {
    const { steps, count } = this;
    let index = 0;
    for (let high = count; high - index > 1;) {
      const middle = (index + high) >> 1;
      if (steps[middle]!.startSeconds <= fromSeconds) index = middle;
      else high = middle;
    }
    rows.clear(row);
    for (; index < count && steps[index]!.startSeconds < toSeconds; index++) {
      const { from, to, startSeconds, seconds } = steps[index]!;
      const start = Math.max(0, fromSeconds - startSeconds);
      const end = Math.min(seconds, toSeconds - startSeconds);
      if (end > start) rows.add(row, from, to, start / seconds, end / seconds, end - start);
    }
  }
}
