import { FULL, type Battery } from "./battery";
import { OUTSIDE_LUT, WITHIN_LUT, type BusClock } from "./meter";
import { OperatingPoint, type BusSolver } from "./operatingPoint";
import { Sum } from "./sums";

/** Limits of one step, in percent of charge and as a share of the voltage. They keep a run's error near 1e-6. */
const MAX_SOC_STEP = 0.1;
const MAX_SOC_ERROR = 2e-5;
const MAX_VOLTAGE_STEP = 1e-3;
/** A step this small is taken whatever its error, so that a kink cannot stall the run. */
const MIN_SOC_STEP = 1e-9;
/** Regime changes in a row after which the circuit counts as chattering between two regimes. */
const CHATTER = 16;

/** Sees every step. In both calls the meters show that instant's values; between them values are linear. */
export interface StepObserver {
  stepStarts(secondsSinceEvent: number): void;
  stepEnds(seconds: number): void;
}

/** Integrates the batteries' charge between events, by Heun's method with error control. */
export class Integrator {
  observer?: StepObserver;
  /** The present operating point. */
  readonly point: OperatingPoint;
  readonly unusedMj = new Sum();
  emptyBattery?: Battery;
  private readonly trial: OperatingPoint;
  private crossingsInARow = 0;

  constructor(
    private readonly solver: BusSolver,
    private readonly batteries: readonly Battery[],
    private readonly clock: BusClock,
  ) {
    this.point = new OperatingPoint(batteries.length);
    this.trial = new OperatingPoint(batteries.length);
  }

  /** Solves the circuit as it is now. False if the power has given out. */
  settle(): boolean {
    const { point, batteries } = this;
    for (let index = 0; index < batteries.length; index++) point.cells[index]!.soc = batteries[index]!.soc.value;
    this.solver.settle(point);
    for (let index = 0; index < batteries.length; index++) {
      const cell = point.cells[index]!;
      if (cell.soc <= batteries[index]!.socEnd && cell.drainRate >= 0) this.emptyBattery ??= batteries[index];
    }
    return !point.failure && !this.emptyBattery;
  }

  /** Makes the meters show `point`. */
  show(point: OperatingPoint = this.point): void {
    this.solver.meter(point, point);
    this.clock.volts = point.busVolts;
    for (let index = 0; index < this.batteries.length; index++) {
      const { meter } = this.batteries[index]!;
      meter.fixedMa = point.cells[index]!.currentMa;
      meter.fixedVolts = point.cells[index]!.volts;
    }
  }

  /** Lets `seconds` pass from a settled point. Returns the time that passed before the power gave out, or -1. */
  advance(seconds: number): number {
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

  private step(left: number): number {
    const { point, trial, batteries } = this;
    let seconds = left;
    let fastest = 0;
    let bounded = -1;
    for (let index = 0; index < batteries.length; index++) {
      const { soc, drainRate } = point.cells[index]!;
      const rate = Math.abs(drainRate);
      const room = drainRate > 0 ? soc - batteries[index]!.socEnd : FULL - soc;
      if (rate > fastest) fastest = rate;
      if (rate * seconds <= Math.min(room, MAX_SOC_STEP)) continue;
      seconds = Math.min(room, MAX_SOC_STEP) / rate;
      bounded = room <= MAX_SOC_STEP ? index : -1;
    }

    this.predict(seconds);
    let crossing = 0;
    if (this.hasCrossed() && (this.crossingsInARow++ < CHATTER || trial.failure)) {
      crossing = this.locateCrossing(seconds);
      seconds = crossing;
      bounded = -1;
    } else if (this.hasCrossed()) {
      // Short Euler steps average the two regimes, as the real circuit would.
      seconds = Math.min(seconds, MAX_SOC_ERROR / fastest);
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
      // A battery counts as full only from the step after the one that fills it.
      trial.cells[index]!.soc = drainRate < 0 ? Math.min(predicted, FULL - 1e-13) : predicted;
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
    for (let index = 0; index < this.batteries.length; index++) {
      const from = this.point.cells[index]!;
      const to = this.trial.cells[index]!;
      const socError = (Math.abs(to.drainRate - from.drainRate) * seconds) / (2 * MAX_SOC_ERROR);
      const voltageError = Math.abs(to.volts - from.volts) / (MAX_VOLTAGE_STEP * Math.max(from.volts, 0.01));
      worst = Math.max(worst, socError, voltageError);
    }
    return worst;
  }

  /** Takes the step, stretched or shrunk a little so that it lands on the bound or crossing that ends it. */
  private commit(predicted: number, left: number, bounded: number, atCrossing: boolean): number {
    const { point, trial, batteries } = this;
    let seconds = predicted;
    let lands = bounded >= 0 || atCrossing;
    if (lands) {
      const index = Math.max(bounded, 0);
      const from = point.cells[index]!.drainRate;
      const stretch = (2 * from) / (from + trial.cells[index]!.drainRate);
      if (stretch > 0.5 && stretch < 2) seconds *= stretch;
      if (seconds > left) {
        seconds = left;
        lands = false;
      }
    }

    this.solver.meter(point, trial);
    this.clock.advance(seconds, point.busVolts, trial.busVolts);
    const half = seconds / 2;
    this.unusedMj.add(half * (point.unusedMw + trial.unusedMw));
    for (let index = 0; index < batteries.length; index++) {
      const battery = batteries[index]!;
      const from = point.cells[index]!;
      const to = trial.cells[index]!;
      const energyMj = half * (from.currentMa * from.volts + to.currentMa * to.volts);
      const drain = half * (from.drainRate + to.drainRate);
      battery.meter.mode = battery.isFarOutsideLuts(from.soc) ? OUTSIDE_LUT : WITHIN_LUT;
      battery.meter.book(
        seconds,
        half * (from.currentMa + to.currentMa),
        energyMj,
        Math.max(from.currentMa, to.currentMa),
      );
      battery.internalLossMj +=
        half * battery.percentMas * (from.drainRate * from.ocv + to.drainRate * to.ocv) - energyMj;

      if (lands && index === bounded) battery.soc.reset(from.drainRate > 0 ? battery.socEnd : FULL);
      else if (lands && atCrossing) battery.soc.reset(from.soc - from.drainRate * predicted);
      else battery.soc.add(-drain);
      if (battery.soc.value > FULL) battery.soc.reset(FULL);
      else if (drain > 0 && battery.soc.value < battery.socEnd) battery.soc.reset(Math.min(battery.socEnd, from.soc));
      battery.markUsed(battery.soc.value);
    }
    if (this.observer) {
      this.show(trial);
      this.observer.stepEnds(seconds);
    }
    return seconds;
  }
}
