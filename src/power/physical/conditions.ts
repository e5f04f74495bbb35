import { Sum } from "./sums";

/** A voltage or a state this close to a threshold has reached it. */
export const REACHED = 1e-12;
/** A current below this, in mA, is rounding as far as modes go. It still flows. */
export const NO_CURRENT = 1e-7;

/** What all elements of one circuit share. */
export class Conditions {
  /** The time integrated so far. */
  readonly seconds = new Sum();
  /**
   * In a stage of an implicit step, each state is its `base` plus this many seconds of its rate. It is 0 when the
   * circuit is solved as it stands, and only then may an element change what it holds for the next step.
   */
  lead = 0;
  /** A hash of every element's mode in the last solution. The integrator finds the time at which it changes. */
  regime = 0;
  /** Whether the last solution left a powered load short. Such a solution is never integrated. */
  hasFailed = false;
  /** Whether ideal stores meet. The small resistance between them turns any error in a voltage into a large current. */
  hasAddedResistance = false;
  /** An element has found its guess for this stage too rough for that, and has made a better one. */
  needsRefining = false;
  /** Something has happened that the supervisor has to look at. */
  needsReview = true;
  /** A branch has been folded or unfolded. */
  needsListing = true;
  /** False while a supervisor or an outage has cut off the loads and their links. */
  loadsHavePower = true;

  noteMode(mode: number): void {
    this.regime = (Math.imul(this.regime, 31) + mode) & 0x3fffffff;
  }
}
