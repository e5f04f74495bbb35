import { OUTSIDE_LUT, WITHIN_LUT, type BusClock } from "./meter";
import { OperatingPoint, type BusSolver } from "./operatingPoint";
import type { PowerSwitch } from "./powerSwitch";
import { FULL, type Store } from "./store";
import { Sum } from "./sums";

/** A step this small is taken whatever its error, so that a kink cannot stall the run. */
const MIN_SOC_STEP = 1e-9;
/** Regime changes in a row after which the circuit counts as chattering between two regimes. */
const CHATTER = 16;
const CHATTER_SOC_STEP = 2e-5;

/** Sees every step. In both calls the meters show that instant's values; between them values are linear. */
export interface StepObserver {
  stepStarts(secondsSinceEvent: number): void;
  stepEnds(seconds: number): void;
  /** Only if it can do without the steps of periods that are skipped. */
  readonly periods?: PeriodObserver;
}

/** Fills in skipped periods from the one before them and the one after. */
export interface PeriodObserver {
  /** The steps from here on are those of the period before a leap. */
  beginPeriod(): void;
  /** No leap follows after all. */
  endPeriod(): void;
  /** The longest leap that it can fill in quickly. */
  mostPeriods(): number;
  /** Returns what is to see the period that ends a leap. That counts only if `skip` follows. */
  beginLanding(): StepObserver;
  /** Takes in `count` periods and then the landing, which may be the period before another leap. */
  skip(count: number, periodSeconds: number): void;
}

/** Integrates the stores' charge between events, by Heun's method with error control. */
export class Integrator {
  observer: StepObserver | undefined = undefined;
  /** The present operating point. */
  readonly point: OperatingPoint;
  readonly unusedMj = new Sum();
  /** The integrals of `starvedMa` and of its power. */
  readonly starvedMas = new Sum();
  readonly starvedMj = new Sum();
  /** The range of each store's charge since `resetSwings`. */
  readonly lowestSocs: Float64Array;
  readonly highestSocs: Float64Array;
  emptyBattery: Store | undefined = undefined;
  private readonly trial: OperatingPoint;
  private readonly flatStore: Store | undefined;
  private crossingsInARow = 0;

  constructor(
    private readonly solver: BusSolver,
    private readonly stores: readonly Store[],
    private readonly clock: BusClock,
    private readonly powerSwitch: PowerSwitch | undefined,
  ) {
    this.point = new OperatingPoint(stores.length);
    this.trial = new OperatingPoint(stores.length);
    this.flatStore = stores.length === 1 && stores[0]!.isFlat ? stores[0] : undefined;
    this.lowestSocs = new Float64Array(stores.length);
    this.highestSocs = new Float64Array(stores.length);
  }

  resetSwings(): void {
    for (let index = 0; index < this.stores.length; index++)
      this.lowestSocs[index] = this.highestSocs[index] = this.stores[index]!.soc.value;
  }

  /** Solves the circuit as it is now. False if the power has given out, or the switch is due. */
  settle(): boolean {
    const { point, stores } = this;
    for (let index = 0; index < stores.length; index++) point.cells[index]!.soc = stores[index]!.soc.value;
    this.solver.settle(point);
    for (let index = 0; index < stores.length; index++) {
      const cell = point.cells[index]!;
      if (cell.soc <= stores[index]!.socEnd && cell.drainRate >= 0) this.emptyBattery ??= stores[index];
    }
    return !point.failure && !this.emptyBattery && !this.powerSwitch?.isDue;
  }

  /** Makes the meters show `point`. */
  show(point: OperatingPoint = this.point): void {
    this.solver.meter(point, point);
    this.clock.volts = point.busVolts;
    for (let index = 0; index < this.stores.length; index++) {
      const { meter, spentSoc } = this.stores[index]!;
      const { currentMa, volts, soc } = point.cells[index]!;
      meter.fixedMa = currentMa;
      meter.fixedVolts = soc > spentSoc ? volts : 0;
    }
  }

  /** Lets `seconds` pass from a settled point. Returns the time that passed before `settle` failed, or -1. */
  advance(seconds: number): number {
    if (this.flatStore && this.flatStep(this.flatStore, seconds)) return -1;
    for (let left = seconds; ;) {
      if (this.observer) {
        this.show();
        this.observer.stepStarts(seconds - left);
      }
      left -= this.step(left);
      if (left <= 0) return -1;
      if (!this.settle()) return seconds - left;
    }
  }

  /** The commonest step needs no prediction: one flat battery that is not full and does not reach a bound. */
  private flatStep(store: Store, seconds: number): boolean {
    const { point } = this;
    const { soc, ocv, volts, currentMa, drainRate } = point.cells[0]!;
    const drain = drainRate * seconds;
    const nextSoc = soc - drain;
    if (soc >= FULL || nextSoc >= FULL || nextSoc <= store.socEnd || this.observer) return false;
    this.solver.meter(point, point);
    this.clock.advance(seconds, point.busVolts, point.busVolts);
    if (point.unusedMw !== 0) this.unusedMj.add(seconds * point.unusedMw);
    const energyMj = seconds * (currentMa * volts);
    store.meter.book(seconds, seconds * currentMa, energyMj, currentMa);
    store.internalLossMj.add(seconds * store.percentMas * (drainRate * ocv) - energyMj);
    store.soc.add(-drain);
    this.noteSoc(0, nextSoc);
    return true;
  }

  private noteSoc(index: number, soc: number): void {
    if (soc < this.lowestSocs[index]!) this.lowestSocs[index] = soc;
    if (soc > this.highestSocs[index]!) this.highestSocs[index] = soc;
  }

  private step(left: number): number {
    const { point, trial, stores } = this;
    let seconds = left;
    let fastest = 0;
    let bounded = -1;
    for (let index = 0; index < stores.length; index++) {
      const cell = point.cells[index]!;
      const rate = Math.abs(cell.drainRate);
      const room = Math.abs(stores[index]!.boundOf(cell) - cell.soc);
      const longest = stores[index]!.longestStep(cell);
      if (rate > fastest) fastest = rate;
      if (rate * seconds <= Math.min(room, longest)) continue;
      seconds = Math.min(room, longest) / rate;
      bounded = room <= longest ? index : -1;
    }

    this.predict(seconds);
    let crossing = 0;
    if (this.hasCrossed() && (this.crossingsInARow++ < CHATTER || trial.failure)) {
      crossing = this.locateCrossing(seconds);
      seconds = crossing;
      bounded = -1;
    } else if (this.hasCrossed()) {
      // Short Euler steps average the two regimes, as the real circuit would.
      seconds = Math.min(seconds, CHATTER_SOC_STEP / fastest);
      this.predict(0);
      bounded = -1;
    } else {
      this.crossingsInARow = 0;
    }
    for (let error = this.error(seconds); error > 1 && seconds * fastest > MIN_SOC_STEP; error = this.error(seconds)) {
      seconds *= Math.max(0.1, 0.9 / error);
      this.predict(seconds);
      bounded = -1;
      crossing = 0;
    }
    return this.commit(seconds, left, bounded, crossing > 0);
  }

  /** Solves `trial` at the charge that the present rates lead to. */
  private predict(seconds: number): void {
    const { point, trial } = this;
    for (let index = 0; index < point.cells.length; index++) {
      const { soc, drainRate } = point.cells[index]!;
      const predicted = soc - drainRate * seconds;
      // A store counts as full or spent only from the step after the one that takes it there.
      if (drainRate < 0) trial.cells[index]!.soc = Math.min(predicted, FULL - 1e-13);
      else trial.cells[index]!.soc = drainRate > 0 ? Math.max(predicted, this.stores[index]!.spentSoc + 1e-100) : soc;
    }
    this.solver.solve(trial);
  }

  private hasCrossed(): boolean {
    return this.trial.failure !== undefined || this.trial.regime !== this.point.regime;
  }

  /** Returns the first time past the threshold, and leaves `trial` just before it. */
  private locateCrossing(seconds: number): number {
    let before = 0;
    let after = seconds;
    for (let round = 0; round < 36; round++) {
      const middle = (before + after) / 2;
      this.predict(middle);
      if (this.hasCrossed()) after = middle;
      else before = middle;
    }
    this.predict(before);
    return after;
  }

  /** Above 1 if the step is too long. */
  private error(seconds: number): number {
    let worst = 0;
    for (let index = 0; index < this.stores.length; index++) {
      worst = Math.max(
        worst,
        this.stores[index]!.stepError(this.point.cells[index]!, this.trial.cells[index]!, seconds),
      );
    }
    return worst;
  }

  /** Takes the step, stretched or shrunk a little so that it lands on the bound or crossing that ends it. */
  private commit(predicted: number, left: number, bounded: number, atCrossing: boolean): number {
    const { point, trial, stores } = this;
    let seconds = predicted;
    let lands = bounded >= 0 || atCrossing;
    if (lands) {
      const index = Math.max(bounded, 0);
      const from = point.cells[index]!;
      const stretch = from.drainRate / stores[index]!.meanRate(from, trial.cells[index]!);
      if (stretch > 0.5 && stretch < 2) seconds *= stretch;
      if (seconds > left) {
        seconds = left;
        lands = false;
      }
    }

    this.solver.meter(point, trial);
    this.clock.advance(seconds, point.busVolts, trial.busVolts);
    const half = seconds / 2;
    if (point.unusedMw !== 0 || trial.unusedMw !== 0) this.unusedMj.add(half * (point.unusedMw + trial.unusedMw));
    if (point.starvedMa > 0) {
      this.starvedMas.add(half * (point.starvedMa + trial.starvedMa));
      this.starvedMj.add(half * (point.starvedMa * point.busVolts + trial.starvedMa * trial.busVolts));
    }
    for (let index = 0; index < stores.length; index++) {
      const store = stores[index]!;
      const from = point.cells[index]!;
      const to = trial.cells[index]!;
      const energyMj = half * (from.currentMa * from.volts + to.currentMa * to.volts);
      const drain = store.drainOver(from, to, seconds);
      store.meter.mode = store.isFarOutsideLuts(from.soc) ? OUTSIDE_LUT : WITHIN_LUT;
      store.meter.book(
        seconds,
        half * (from.currentMa + to.currentMa),
        energyMj,
        Math.max(from.currentMa, to.currentMa),
      );
      store.internalLossMj.add(
        half * store.percentMas * (from.drainRate * from.ocv + to.drainRate * to.ocv) - energyMj,
      );

      if (lands && index === bounded) store.soc.reset(store.boundOf(from));
      else if (lands && atCrossing) store.soc.reset(from.soc - from.drainRate * predicted);
      else store.soc.add(-drain);
      if (store.soc.value > FULL) store.soc.reset(FULL);
      else if (drain > 0 && store.soc.value < store.lowestSoc) store.soc.reset(Math.min(store.lowestSoc, from.soc));
      const soc = store.soc.value;
      store.markUsed(soc);
      this.noteSoc(index, soc);
    }
    if (this.observer) {
      this.show(trial);
      this.observer.stepEnds(seconds);
    }
    return seconds;
  }
}
