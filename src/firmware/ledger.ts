import { Time } from "../kernel/time";

export interface LedgerEntry {
  count: number;
  seconds: number;
  energyMj: number;
}

/** Books time and energy to numbered places in a program. It is always at one place, so the entries add up. */
export class Ledger {
  private readonly counts: Float64Array;
  private readonly seconds: Float64Array;
  private readonly energiesMj: Float64Array;
  private readonly since = new Time();
  private seenMj = 0;
  private place = 0;

  constructor(
    places: number,
    private readonly now: Time,
    private readonly energySoFarMj: () => number,
  ) {
    this.counts = new Float64Array(places);
    this.seconds = new Float64Array(places);
    this.energiesMj = new Float64Array(places);
  }

  count(place: number): void {
    this.counts[place]!++;
  }

  /** What is spent from now on goes to `place`. */
  moveTo(place: number): void {
    if (place === this.place) return;
    const energyMj = this.energySoFarMj();
    this.seconds[this.place]! += this.now.secondsSince(this.since);
    this.energiesMj[this.place]! += energyMj - this.seenMj;
    this.since.set(this.now);
    this.seenMj = energyMj;
    this.place = place;
  }

  /** Up to now. */
  entry(place: number): LedgerEntry {
    const isOpen = place === this.place;
    return {
      count: this.counts[place]!,
      seconds: this.seconds[place]! + (isOpen ? this.now.secondsSince(this.since) : 0),
      energyMj: this.energiesMj[place]! + (isOpen ? this.energySoFarMj() - this.seenMj : 0),
    };
  }
}
