import { Tangent } from "./tangent";

/** Where several branches could hold a bus at one voltage, they give way in this order. */
export const GIVES_WAY = { first: 0, whenFull: 1, beforeStores: 2, last: 3 };

/** Something that hangs on a bus, and draws a current that depends on the bus's voltage. Giving is negative. */
export abstract class Branch extends Tangent {
  /** Its current is in the bus's own sums, so the solver passes it by. */
  isFolded = false;
  /** Whether its current counts as the bus's load. */
  isConsumer = true;
  givesWay = GIVES_WAY.first;
  /** The current that it prefers where its law leaves a choice. NaN: the least. */
  restMa = NaN;
  /** For the bus: its share so far, and the least and most that it may have at a jump. */
  allottedMa = 0;
  leastMa = 0;
  mostMa = 0;

  /** Sets its tangent at a voltage above zero, and changes nothing else. */
  abstract probe(volts: number): void;
  /** Takes its place in a solution: sets its meters and rates, notes its mode, and solves what lies behind it. */
  abstract carry(volts: number, mA: number): void;

  /** The voltage below which it would feed the bus from what it has stored, or 0. */
  storedVolts(): number {
    return 0;
  }
}
