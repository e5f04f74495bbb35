import type { Time } from "../../kernel/time";
import type { Functions } from "./elf/functions";
import type { Tally } from "./hart/tally";

export interface FunctionCost {
  name: string;
  /** Missing for the two rows that are no function. */
  address?: number;
  instructions: number;
  /** With the sleep and the bus waits that its own instructions began. */
  seconds: number;
  /** What all loads took in that time. */
  energyMj: number;
}

/** Instructions, time and energy by function. Every stretch of the run is booked once, so the rows add up. */
export class Profile {
  /** Stands for the time after the exit or without power. */
  readonly stopped: number;
  instructions = 0;
  /** Instructions, seconds and energy for each function in turn. */
  private readonly totals: Float64Array;
  private readonly bookedUntil: Time;

  constructor(
    private readonly functions: Functions,
    start: Time,
    private bookedMj: number,
  ) {
    this.stopped = functions.ranges.length + 1;
    this.totals = new Float64Array(3 * (this.stopped + 1));
    this.bookedUntil = start.clone();
  }

  copy(): Profile {
    const copy = new Profile(this.functions, this.bookedUntil, this.bookedMj);
    copy.totals.set(this.totals);
    copy.instructions = this.instructions;
    return copy;
  }

  /** The time since the last booking was a wait of the function `owner`. */
  bookWait(owner: number, now: Time, energyMj: number): void {
    this.add(owner, 0, now.secondsSince(this.bookedUntil), energyMj - this.bookedMj);
    this.moveTo(now, energyMj);
  }

  /**
   * The time since the last booking went to the functions in `tally`, by their cycles.
   * `instructions` is less than the tally's if only a part of its slice has passed.
   */
  bookSlice(tally: Tally, instructions: number, now: Time, energyMj: number): void {
    let cyclesInAll = 0;
    let instructionsInAll = 0;
    for (let position = 0; position < tally.length; position++) {
      cyclesInAll += tally.cyclesOf(tally.ownerAt(position));
      instructionsInAll += tally.instructionsOf(tally.ownerAt(position));
    }
    const seconds = now.secondsSince(this.bookedUntil);
    const passed = instructionsInAll > 0 ? instructions / instructionsInAll : 0;
    let seen = 0;
    for (let position = 0; position < tally.length; position++) {
      const owner = tally.ownerAt(position);
      const share = tally.cyclesOf(owner) / cyclesInAll;
      // Rounding the running total keeps the counts whole and their sum right.
      const before = Math.round(seen * passed);
      seen += tally.instructionsOf(owner);
      this.add(owner, Math.round(seen * passed) - before, share * seconds, share * (energyMj - this.bookedMj));
    }
    if (cyclesInAll > 0) this.moveTo(now, energyMj);
  }

  /** The functions that have run, the most energy first. */
  rows(): FunctionCost[] {
    const rows: FunctionCost[] = [];
    for (let owner = 0; owner <= this.stopped; owner++) {
      const [instructions = 0, seconds = 0, energyMj = 0] = this.totals.subarray(3 * owner, 3 * owner + 3);
      if (instructions === 0 && seconds === 0) continue;
      const range = this.functions.ranges[owner];
      const name = range?.name ?? (owner === this.stopped ? "(stopped)" : "(no symbol)");
      rows.push({ name, address: range?.start, instructions, seconds, energyMj });
    }
    return rows.sort((a, b) => b.energyMj - a.energyMj);
  }

  private add(owner: number, instructions: number, seconds: number, energyMj: number): void {
    this.instructions += instructions;
    this.totals[3 * owner]! += instructions;
    this.totals[3 * owner + 1]! += seconds;
    this.totals[3 * owner + 2]! += energyMj;
  }

  private moveTo(now: Time, energyMj: number): void {
    this.bookedUntil.set(now);
    this.bookedMj = energyMj;
  }
}
