import { Tangent } from "./tangent";

/** Where several branches could hold a bus at one voltage, they give way in this order. */
export const GIVES_WAY = { first: 0, whenFull: 1, beforeStores: 2, last: 3 };

/** How a branch takes part when a bus shares out its current. */
export class Share {
  /** Whether its current counts as the bus's load. */
  isConsumer = true;
  givesWay = GIVES_WAY.first;
  /** The current that it prefers where its law leaves a choice. NaN: the least. */
  restMa = NaN;
  /** What it has so far, and the least and most that it may have at a jump. */
  mA = 0;
  leastMa = 0;
  mostMa = 0;
}

/**
 * Something that hangs on a bus, and draws a current that depends on the bus's voltage. Giving is negative. What the bus
 * works with lies in two objects that are alike for every kind of branch, which keeps its loops fast.
 */
export abstract class Branch {
  readonly tangent = new Tangent();
  readonly share = new Share();
  /** Its current is in the bus's own sums, so the solver passes it by. */
  isFolded = false;

  /** Sets its tangent at a voltage above zero, and changes nothing else. */
  abstract probe(volts: number): void;
  /** Takes its place in a solution: sets its meters and rates, notes its mode, and solves what lies behind it. */
  abstract carry(volts: number, mA: number): void;

  /** The voltage below which it would feed the bus from what it has stored, or 0. */
  storedVolts(): number {
    return 0;
  }
}
