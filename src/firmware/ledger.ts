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
  /** Of the stretch that was last closed. */
  private closedSeconds = 0;
  private closedMj = 0;

  constructor(
    places: number,
    private readonly now: Time,
    private readonly energySoFarMj: () => number,
  ) {
    this.counts = new Float64Array(places);
    this.seconds = new Float64Array(places);
    this.energiesMj = new Float64Array(places);
  }

  count(place: number, times = 1): void {
    this.counts[place]! += times;
  }

  /** What is spent from now on goes to `place`. */
  moveTo(place: number): void {
    if (place === this.place) return;
    this.bookUpToNow();
    this.place = place;
  }

  bookUpToNow(): void {
    this.close();
    this.book(this.place, 1);
  }

  /** Ends the stretch since the last booking. `book` must then hand out the whole of it. */
  close(): void {
    const energyMj = this.energySoFarMj();
    this.closedSeconds = this.now.secondsSince(this.since);
    this.closedMj = energyMj - this.seenMj;
    this.since.set(this.now);
    this.seenMj = energyMj;
  }

  book(place: number, share: number): void {
    this.seconds[place]! += share * this.closedSeconds;
    this.energiesMj[place]! += share * this.closedMj;
  }

  copy(): Ledger {
    const copy = new Ledger(this.counts.length, this.now, this.energySoFarMj);
    for (const key of ["counts", "seconds", "energiesMj"] as const) copy[key].set(this[key]);
    copy.since.set(this.since);
    copy.seenMj = this.seenMj;
    copy.place = this.place;
    return copy;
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
