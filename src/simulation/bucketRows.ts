import type { Probe } from "./probes";

/** Minima, maxima and integrals in rows of cells: one cell for a number, and one for each state of a state signal. */
export class BucketRows {
  readonly firstCells: Int32Array;
  readonly width: number;
  readonly mins: Float64Array;
  readonly maxima: Float64Array;
  readonly integrals: Float64Array;
  private readonly isState: Uint8Array;

  constructor(probes: readonly Probe[], rows: number) {
    let width = 0;
    this.firstCells = Int32Array.from(probes, ({ states }) => (width += states?.length ?? 1) - (states?.length ?? 1));
    this.isState = Uint8Array.from(probes, ({ states }) => (states ? 1 : 0));
    this.width = width;
    this.mins = new Float64Array(rows * width);
    this.maxima = new Float64Array(rows * width);
    this.integrals = new Float64Array(rows * width);
  }

  clear(row: number): void {
    const { mins, maxima, integrals, width } = this;
    for (let at = row * width, end = at + width; at < end; at++) {
      mins[at] = Infinity;
      maxima[at] = -Infinity;
      integrals[at] = 0;
    }
  }

  /** Adds the piece of a step between two fractions of it. */
  add(row: number, from: Float64Array, to: Float64Array, start: number, end: number, seconds: number): void {
    const { mins, maxima, integrals, firstCells, isState } = this;
    const rowStart = row * this.width;
    for (let index = 0; index < from.length; index++) {
      const at = rowStart + firstCells[index]!;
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

  /** Adds `count` rows that lie evenly between two fractions of the way from row 0 of `ends` to its row 1. */
  addBetween(row: number, ends: BucketRows, start: number, end: number, count: number): void {
    const { mins, maxima, integrals, width } = this;
    for (let cell = 0, at = row * width; cell < width; cell++, at++) {
      const lowRise = ends.mins[width + cell]! - ends.mins[cell]!;
      const highRise = ends.maxima[width + cell]! - ends.maxima[cell]!;
      const low = ends.mins[cell]! + lowRise * (lowRise < 0 ? end : start);
      const high = ends.maxima[cell]! + highRise * (highRise < 0 ? start : end);
      if (low < mins[at]!) mins[at] = low;
      if (high > maxima[at]!) maxima[at] = high;
      const integral = ends.integrals[cell]!;
      integrals[at]! += count * (integral + ((ends.integrals[width + cell]! - integral) * (start + end)) / 2);
    }
  }

  /** Makes each of the first `count` rows out of two. */
  halve(count: number): void {
    const { mins, maxima, integrals, width } = this;
    for (let row = 0; row < count; row++) {
      for (let at = row * width, left = 2 * at; at < (row + 1) * width; at++, left++) {
        const right = left + width;
        mins[at] = mins[right]! < mins[left]! ? mins[right]! : mins[left]!;
        maxima[at] = maxima[right]! > maxima[left]! ? maxima[right]! : maxima[left]!;
        integrals[at] = integrals[left]! + integrals[right]!;
      }
    }
  }
}
