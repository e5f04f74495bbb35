import type { Time } from "./time";

/** Something whose future follows from a few numbers and its pending events, so that it can be proved to repeat. */
export interface Repeater {
  /** Adds those numbers to `state`. */
  describe(state: number[]): void;
  /** What it counts up as it repeats. The count has no effect until it passes `mostLaps`. */
  laps?: number;
  readonly mostLaps?: number;
  /** A time that it keeps outside the event queue, and moves on with each lap. */
  readonly deadline?: Time;
}
