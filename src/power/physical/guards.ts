import { REACHED } from "./conditions";
import type { Solver } from "./solver";

/** The floors and ceilings of states and voltages, at which a step has to end. */
export class Guards {
  /** How far inside each the two ends of a bracket lie. */
  private before = new Float64Array();
  private after = new Float64Array();
  private trial = new Float64Array();

  constructor(
    private readonly solver: Solver,
    /** How far each state has moved in the last trial. */
    private readonly changes: Float64Array,
  ) {}

  /** Whether the last trial ended past one of them. */
  get isPassed(): boolean {
    const { states, watchedMeters } = this.solver;
    for (let index = 0; index < states.length; index++) {
      const state = states[index]!;
      const value = state.value + this.changes[index]!;
      if (value < state.floor - REACHED || value > state.ceiling + REACHED) return true;
    }
    for (let index = 0; index < watchedMeters.length; index++) {
      const { fixedVolts, floorVolts, ceilingVolts } = watchedMeters[index]!;
      if (fixedVolts < floorVolts - REACHED || fixedVolts > ceilingVolts + REACHED) return true;
    }
    return false;
  }

  /** The bracket runs from the step's start to the end of the last trial. */
  openBracket(): void {
    const size = 2 * (this.solver.states.length + this.solver.watchedMeters.length);
    if (this.before.length !== size) {
      const row = (): Float64Array<ArrayBuffer> => new Float64Array(size);
      [this.before, this.after, this.trial] = [row(), row(), row()];
    }
    this.read(this.before, true);
    this.read(this.after, false);
  }

  /** Makes the last trial one end of the bracket. `damping` weighs the other end down, if it has stayed for long. */
  narrow(isPast: boolean, damping: number): void {
    const [moved, stayed] = isPast ? [this.after, this.before] : [this.before, this.after];
    this.read(moved, false);
    if (damping < 1) for (let index = 0; index < stayed.length; index++) stayed[index]! *= damping;
  }

  /** Whether the last trial ended on a guard that the far end of the bracket is past. */
  get isReached(): boolean {
    const { trial, after } = this;
    this.read(trial, false);
    return trial.some((margin, index) => after[index]! < 0 && margin <= REACHED / 2);
  }

  /** Where in the bracket straight lines put the first guard, from 0 to 1. NaN if they cannot tell. */
  get share(): number {
    const { before, after } = this;
    let first = Infinity;
    for (let index = 0; index < before.length; index++)
      if (after[index]! < 0) first = Math.min(first, before[index]! / (before[index]! - after[index]!));
    return first > 0 && first < 1 ? first : NaN;
  }

  private read(margins: Float64Array, isAtStart: boolean): void {
    const { states, watchedMeters } = this.solver;
    let at = 0;
    for (const [index, state] of states.entries()) {
      const value = state.value + (isAtStart ? 0 : this.changes[index]!);
      margins[at++] = value - state.floor;
      margins[at++] = state.ceiling - value;
    }
    for (const meter of watchedMeters) {
      const volts = isAtStart ? meter.stageVolts[0]! : meter.fixedVolts;
      margins[at++] = volts - meter.floorVolts;
      margins[at++] = meter.ceilingVolts - volts;
    }
  }
}
