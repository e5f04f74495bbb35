import { Books } from "./books";
import type { PhysicalModel } from "./physicalModel";
import { FULL, type Store } from "./store";

/** How far what a period adds to any sum may bend away from a straight line within one leap, as a share of it. */
const MAX_BEND = 1e-5;
/** A short leap needs no trials if no sum's growth changes by more than this share, nor by this many periods' worth. */
const MAX_CHANGE = 5e-4;
const MAX_CHANGE_PERIODS = 0.02;
/** In percent of charge. Without trials a curve could rise and fall unseen, so such a leap is shorter. */
const MAX_SOC_LEAP = 1;
const MAX_STRAIGHT_SOC_LEAP = 0.1;
/** What a charge can be off by rounding alone, in percent, and any other sum as a share of the largest. */
const SOC_ROUNDING = 1e-13;
const ROUNDING = 1e-12;

const allowedChange = (periods: number): number => Math.min(MAX_CHANGE, MAX_CHANGE_PERIODS / periods);

/**
 * Carries the stores' charge and all totals over many equal periods. What a period adds depends only on the charge
 * that it starts with, so it is sampled three times and summed by Kutta's third-order rule. Every total gets the same
 * weights, which keeps the energy balanced.
 */
export class Extrapolator {
  private readonly books: Books;
  private readonly stores: readonly Store[];
  /** What a period adds to each sum: the one before the leap, two trials inside it, and the one that ends it. */
  private first: Float64Array;
  private readonly middle: Float64Array;
  private readonly last: Float64Array;
  private landing: Float64Array;
  private readonly leap: Float64Array;
  private isOpen = false;
  /** The periods after the first that each store can take in one leap. */
  private room = 0;
  /** By what share the growth changed from one period to the next in the last leap. */
  private slope = 0;

  constructor(private readonly power: PhysicalModel) {
    this.books = new Books(power);
    this.stores = [...power.stores.values()];
    const row = (): Float64Array => new Float64Array(this.size);
    [this.first, this.middle, this.last, this.landing, this.leap] = [row(), row(), row(), row(), row()];
  }

  /** How many sums it carries. */
  get size(): number {
    return this.books.sums.length;
  }

  beginPeriod(): void {
    this.books.takeGrowth(this.first);
    this.power.integrator.resetSwings();
    this.isOpen = true;
  }

  /** A leap's own last period has been ended already. */
  endPeriod(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.takeGrowth(this.first);
    this.findRoom();
  }

  /** A leap stops short of a full or empty store and of a corner in its curves. */
  mostPeriods(): number {
    return this.room;
  }

  /** Whether `extrapolateStraight` is likely to do. */
  isStraight(periods: number): boolean {
    for (let index = 0; index < this.stores.length; index++)
      if (Math.abs(this.first[index]!) * periods > MAX_STRAIGHT_SOC_LEAP) return false;
    return this.slope * periods <= 0.7 * allowedChange(periods);
  }

  /** Adds the `periods - 1` periods after the one that was measured, as if they were the same. */
  extrapolateStraight(periods: number): void {
    const { first, leap } = this;
    this.books.save();
    for (let index = 0; index < leap.length; index++) leap[index] = (periods - 1) * first[index]!;
    this.place(leap.length);
  }

  /** Corrects that by the trapezoid rule, with the period that has run since. Returns the error. */
  straighten(periods: number): number {
    const { first, landing, leap: changes } = this;
    this.takeGrowth(landing);
    const error = this.measureSlope(periods) / allowedChange(periods);
    for (let index = 0; index < changes.length; index++)
      changes[index] = ((periods - 1) / 2) * (landing[index]! - first[index]!);
    this.books.add(changes);
    return this.power.settle() ? error : Infinity;
  }

  /**
   * Adds the `periods - 1` periods after the one that was measured. `runPeriod` tells whether the power held.
   * Returns the error, which is above 1 if the leap is too long. Then `undo` must follow.
   */
  extrapolate(periods: number, runPeriod: () => boolean): number {
    const { books, stores, first, middle, last, leap } = this;
    const half = (periods - 1) / 2;
    // The sum of a parabola over whole periods, and the place of the last trial that cancels the middle one's error.
    const endWeight = ((half + 1) * periods) / (6 * half);
    const bendPeriods = 2 * half - 1 + ((periods / endWeight - 2) * (half - 1)) / 2;
    books.save();

    for (let index = 0; index < stores.length; index++) leap[index] = (half - 1) * first[index]!;
    if (!this.place(stores.length) || !runPeriod()) return Infinity;
    this.takeGrowth(middle);
    for (let index = 0; index < stores.length; index++)
      leap[index] = (2 * half - 1) * first[index]! + bendPeriods * (middle[index]! - first[index]!);
    if (!this.place(stores.length) || !runPeriod()) return Infinity;
    this.takeGrowth(last);

    const bends = this.landing;
    for (let index = 0; index < leap.length; index++) {
      bends[index] = first[index]! - 2 * middle[index]! + last[index]!;
      leap[index] = periods * middle[index]! + endWeight * bends[index]! - first[index]!;
    }
    // The trials lay a little off the true course, so their peaks do not count.
    books.restoreExtremes();
    return this.place(leap.length) ? this.largestShare(bends, MAX_BEND) / MAX_BEND : Infinity;
  }

  /** How far the period that has run since `extrapolate` is from what the trials led to expect. */
  landingError(periods: number): number {
    const { first, last, landing, leap: misses } = this;
    this.takeGrowth(landing);
    for (let index = 0; index < misses.length; index++)
      misses[index] = landing[index]! - last[index]! - (last[index]! - first[index]!) / (periods - 1);
    const error = this.largestShare(misses, MAX_BEND) / MAX_BEND;
    this.measureSlope(periods);
    return error;
  }

  /** The period that ended this leap is the measured one of the next. */
  keep(): void {
    [this.first, this.landing] = [this.landing, this.first];
    this.findRoom();
  }

  undo(): void {
    this.slope = Infinity;
    this.books.restore();
    this.power.settle();
  }

  /** Moves the first `count` sums by `leap`. False if that takes a store out of its range. */
  private place(count: number): boolean {
    this.books.offset(this.leap, count);
    this.power.integrator.resetSwings();
    return this.stores.every(({ soc, lowestSoc }) => soc.value >= lowestSoc && soc.value <= FULL);
  }

  private takeGrowth(growth: Float64Array): void {
    const { lowestSocs, highestSocs } = this.power.integrator;
    this.books.takeGrowth(growth);
    for (let index = 0; index < this.stores.length; index++) {
      // A store that swings and comes back, as a full one does, must not drift by its rounding.
      const rounding = Math.min(SOC_ROUNDING, 1e-6 * (highestSocs[index]! - lowestSocs[index]!));
      if (Math.abs(growth[index]!) <= rounding) growth[index] = 0;
    }
  }

  private findRoom(): void {
    const { lowestSocs, highestSocs } = this.power.integrator;
    this.room = Infinity;
    for (let index = 0; index < this.stores.length; index++) {
      const store = this.stores[index]!;
      const gain = this.first[index]!;
      if (gain === 0) continue;
      const highest = highestSocs[index]!;
      const toBound = gain > 0 || highest >= FULL ? FULL - highest : lowestSocs[index]! - store.lowestSoc;
      const percent = Math.min(MAX_SOC_LEAP, toBound, store.smoothPercent(gain > 0));
      this.room = Math.min(this.room, percent / Math.abs(gain) - 1);
    }
  }

  /** Returns the change over the whole leap. */
  private measureSlope(periods: number): number {
    const { first, landing, leap: changes } = this;
    for (let index = 0; index < changes.length; index++) changes[index] = landing[index]! - first[index]!;
    const change = this.largestShare(changes, allowedChange(periods));
    this.slope = change / periods;
    return change;
  }

  /** The largest deviation as a share of its sum's growth. One within rounding comes to at most `tolerance`. */
  private largestShare(deviations: Float64Array, tolerance: number): number {
    const { first, stores } = this;
    let largest = 0;
    for (let index = stores.length; index < first.length; index++) largest = Math.max(largest, Math.abs(first[index]!));
    let worst = 0;
    for (let index = 0; index < first.length; index++) {
      const rounding = index < stores.length ? SOC_ROUNDING : ROUNDING * largest;
      const deviation = Math.abs(deviations[index]!);
      if (deviation !== 0) worst = Math.max(worst, deviation / (Math.abs(first[index]!) + rounding / tolerance));
    }
    return Number.isNaN(worst) ? Infinity : worst;
  }
}
