import type { StepObserver } from "../power/integrator";
import type { Probe } from "./probes";

export interface Channel {
  signal: string;
  min: Float64Array;
  max: Float64Array;
  mean: Float64Array;
}

/** Equal buckets of time from 0. The last may be only partly filled. */
export interface Recording {
  bucketSeconds: number;
  buckets: number;
  channels: Channel[];
}

const BUCKETS = 2048;
const MIN = 0;
const MAX = 1;
const INTEGRAL = 2;
const FIELDS = 3;

/**
 * Keeps the minimum, maximum and mean of signals per bucket of time, so that no spike is lost and memory is fixed.
 * When the buckets run out, neighbours merge and each covers twice the time.
 */
export class Recorder implements StepObserver {
  private readonly data: Float64Array;
  private readonly stride: number;
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private bucketSeconds: number;
  private bucket = 0;
  private filledSeconds = 0;

  constructor(
    private readonly probes: readonly Probe[],
    durationSeconds: number,
  ) {
    this.stride = probes.length * FIELDS;
    this.data = new Float64Array(BUCKETS * this.stride);
    this.from = new Float64Array(probes.length);
    this.to = new Float64Array(probes.length);
    // Doubling from here fills the last bucket just as a whole run ends, and still resolves one that ends early.
    this.bucketSeconds = (durationSeconds * (1 + 1e-9)) / BUCKETS / 2 ** 30;
    this.clear(0);
  }

  stepStarts(): void {
    this.read(this.from);
  }

  stepEnds(seconds: number): void {
    this.read(this.to);
    while (this.bucket * this.bucketSeconds + this.filledSeconds + seconds >= BUCKETS * this.bucketSeconds)
      this.merge();
    for (let done = 0; done < seconds;) {
      if (this.filledSeconds >= this.bucketSeconds && this.bucket < BUCKETS - 1) {
        this.filledSeconds = 0;
        this.clear(++this.bucket);
      }
      const room = this.bucket < BUCKETS - 1 ? this.bucketSeconds - this.filledSeconds : Infinity;
      const fits = seconds - done <= room;
      const piece = fits ? seconds - done : room;
      this.add(done / seconds, (done + piece) / seconds, piece);
      this.filledSeconds = fits ? this.filledSeconds + piece : this.bucketSeconds;
      done = fits ? seconds : done + piece;
    }
  }

  snapshot(): Recording {
    const { data, stride, bucketSeconds, filledSeconds } = this;
    const buckets = this.bucket + (filledSeconds > 0 ? 1 : 0);
    const channels = this.probes.map(({ signal }, index) => {
      const [min, max, mean] = [new Float64Array(buckets), new Float64Array(buckets), new Float64Array(buckets)];
      for (let bucket = 0; bucket < buckets; bucket++) {
        const at = bucket * stride + index * FIELDS;
        min[bucket] = data[at + MIN]!;
        max[bucket] = data[at + MAX]!;
        mean[bucket] = data[at + INTEGRAL]! / (bucket === this.bucket ? filledSeconds : bucketSeconds);
      }
      return { signal, min, max, mean };
    });
    return { bucketSeconds, buckets, channels };
  }

  private read(values: Float64Array): void {
    for (let index = 0; index < values.length; index++) values[index] = this.probes[index]!.read();
  }

  /** Adds the piece of the step between two fractions of it to the open bucket. */
  private add(start: number, end: number, seconds: number): void {
    const { data, from, to } = this;
    for (let index = 0, at = this.bucket * this.stride; index < from.length; index++, at += FIELDS) {
      const change = to[index]! - from[index]!;
      const first = from[index]! + change * start;
      const last = from[index]! + change * end;
      data[at + MIN] = Math.min(data[at + MIN]!, first, last);
      data[at + MAX] = Math.max(data[at + MAX]!, first, last);
      data[at + INTEGRAL]! += (seconds * (first + last)) / 2;
    }
  }

  private clear(bucket: number): void {
    for (let at = bucket * this.stride; at < (bucket + 1) * this.stride; at += FIELDS) {
      this.data[at + MIN] = Infinity;
      this.data[at + MAX] = -Infinity;
      this.data[at + INTEGRAL] = 0;
    }
  }

  private merge(): void {
    const { data, stride } = this;
    if (this.bucket % 2 === 0) this.clear(this.bucket + 1);
    else this.filledSeconds += this.bucketSeconds;
    this.bucket >>= 1;
    this.bucketSeconds *= 2;
    for (let bucket = 0; bucket <= this.bucket; bucket++) {
      for (let field = 0; field < stride; field += FIELDS) {
        const [at, left] = [bucket * stride + field, 2 * bucket * stride + field];
        data[at + MIN] = Math.min(data[left + MIN]!, data[left + stride + MIN]!);
        data[at + MAX] = Math.max(data[left + MAX]!, data[left + stride + MAX]!);
        data[at + INTEGRAL] = data[left + INTEGRAL]! + data[left + stride + INTEGRAL]!;
      }
    }
  }
}
