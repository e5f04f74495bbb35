import type { StepObserver } from "../power/integrator";
import type { Probe } from "./probes";

export interface Channel {
  signal: string;
  min: Float64Array;
  max: Float64Array;
  mean: Float64Array;
}

export interface StateChannel {
  signal: string;
  states: string[];
  /** Each state's share of the time, bucket by bucket: `shares[state][bucket]`. */
  shares: Float64Array[];
}

/** Equal buckets of time from `startSeconds`. The last may be only partly filled. */
export interface Recording {
  startSeconds: number;
  endSeconds: number;
  bucketSeconds: number;
  buckets: number;
  channels: Channel[];
  stateChannels: StateChannel[];
}

const BUCKETS = 2048;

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
    this.read(this.from);
  }

  stepEnds(seconds: number): void {
    this.read(this.to);
    this.take(this.from, this.to, seconds);
  }

  private read(values: Float64Array): void {
    for (let index = 0; index < values.length; index++) values[index] = this.probes[index]!.read();
  }
}

/**
 * Keeps the minimum, maximum and mean of signals per bucket of time, so that no spike is lost and memory is fixed.
 * When the buckets run out, neighbours merge and each covers twice the time.
 */
export class Recorder extends Sampler {
  /** A bucket is a row of cells: one for a number, and one for each state of a state signal. */
  private readonly firstCells: Int32Array;
  private readonly isState: Uint8Array;
  private readonly width: number;
  private readonly mins: Float64Array;
  private readonly maxima: Float64Array;
  private readonly integrals: Float64Array;
  private bucketSeconds: number;
  private bucket = 0;
  private filledSeconds = 0;

  constructor(
    probes: readonly Probe[],
    durationSeconds: number,
    private readonly startSeconds = 0,
  ) {
    super(probes);
    let width = 0;
    this.firstCells = Int32Array.from(probes, ({ states }) => (width += states?.length ?? 1) - (states?.length ?? 1));
    this.isState = Uint8Array.from(probes, ({ states }) => (states ? 1 : 0));
    this.width = width;
    this.mins = new Float64Array(BUCKETS * width);
    this.maxima = new Float64Array(BUCKETS * width);
    this.integrals = new Float64Array(BUCKETS * width);
    // Doubling from here fills the last bucket just as a whole run ends, and still resolves one that ends early.
    this.bucketSeconds = (durationSeconds * (1 + 1e-9)) / BUCKETS / 2 ** 30;
    this.clear(0);
  }

  take(from: Float64Array, to: Float64Array, seconds: number): void {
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
      this.add(from, to, done / seconds, (done + piece) / seconds, piece);
      this.filledSeconds = fits ? this.filledSeconds + piece : this.bucketSeconds;
      done = fits ? seconds : done + piece;
    }
  }

  snapshot(): Recording {
    const { width, bucketSeconds, filledSeconds, startSeconds } = this;
    const buckets = this.bucket + (filledSeconds > 0 ? 1 : 0);
    const column = (cells: Float64Array, cell: number): Float64Array => {
      const values = new Float64Array(buckets);
      for (let bucket = 0; bucket < buckets; bucket++) values[bucket] = cells[bucket * width + cell]!;
      return values;
    };
    const means = (cell: number): Float64Array => {
      const values = column(this.integrals, cell);
      for (let bucket = 0; bucket < buckets; bucket++)
        values[bucket]! /= bucket === this.bucket ? filledSeconds : bucketSeconds;
      return values;
    };
    const channels: Channel[] = [];
    const stateChannels: StateChannel[] = [];
    for (const [index, { signal, states }] of this.probes.entries()) {
      const cell = this.firstCells[index]!;
      if (states) stateChannels.push({ signal, states, shares: states.map((_, state) => means(cell + state)) });
      else channels.push({ signal, min: column(this.mins, cell), max: column(this.maxima, cell), mean: means(cell) });
    }
    const endSeconds = startSeconds + this.bucket * bucketSeconds + filledSeconds;
    return { startSeconds, endSeconds, bucketSeconds, buckets, channels, stateChannels };
  }

  /** Adds the piece of a step between two fractions of it to the open bucket. */
  private add(from: Float64Array, to: Float64Array, start: number, end: number, seconds: number): void {
    const { mins, maxima, integrals, firstCells, isState } = this;
    const row = this.bucket * this.width;
    for (let index = 0; index < from.length; index++) {
      const at = row + firstCells[index]!;
      const value = from[index]!;
      if (isState[index] === 1) {
        integrals[at + value]! += seconds;
        continue;
      }
      const change = to[index]! - value;
      const first = value + change * start;
      const last = value + change * end;
      const low = change < 0 ? last : first;
      const high = change < 0 ? first : last;
      if (low < mins[at]!) mins[at] = low;
      if (high > maxima[at]!) maxima[at] = high;
      integrals[at]! += (seconds * (first + last)) / 2;
    }
  }

  private clear(bucket: number): void {
    for (let at = bucket * this.width; at < (bucket + 1) * this.width; at++) {
      this.mins[at] = Infinity;
      this.maxima[at] = -Infinity;
      this.integrals[at] = 0;
    }
  }

  private merge(): void {
    const { mins, maxima, integrals, width } = this;
    if (this.bucket % 2 === 0) this.clear(this.bucket + 1);
    else this.filledSeconds += this.bucketSeconds;
    this.bucket >>= 1;
    this.bucketSeconds *= 2;
    for (let bucket = 0; bucket <= this.bucket; bucket++) {
      for (let at = bucket * width, left = 2 * at; at < (bucket + 1) * width; at++, left++) {
        mins[at] = Math.min(mins[left]!, mins[left + width]!);
        maxima[at] = Math.max(maxima[left]!, maxima[left + width]!);
        integrals[at] = integrals[left]! + integrals[left + width]!;
      }
    }
  }
}
