const PICOS_PER_SECOND = 1e12;

/**
 * An exact instant or span: whole seconds and picoseconds, each an integer that a double holds exactly.
 * It is changed in place, so that the hot path allocates nothing.
 */
export class Time {
  constructor(
    public seconds = 0,
    public picos = 0,
  ) {}

  /** Keeps the 15 digits that a double is sure of, so that 86400.001 is a day and exactly a millisecond. */
  static of(seconds: number): Time {
    return new Time().setSeconds(seconds);
  }

  setSeconds(seconds: number): this {
    const whole = Math.floor(seconds);
    let grain = 1;
    for (let limit = 1000; whole >= limit && grain < PICOS_PER_SECOND; limit *= 10) grain *= 10;
    this.seconds = whole;
    this.picos = Math.round(((seconds - whole) * PICOS_PER_SECOND) / grain) * grain;
    return this.carry();
  }

  set(other: Time): this {
    this.seconds = other.seconds;
    this.picos = other.picos;
    return this;
  }

  add(span: Time): this {
    this.seconds += span.seconds;
    this.picos += span.picos;
    return this.carry();
  }

  /** `span` must not be the longer one. */
  subtract(span: Time): this {
    this.seconds -= span.seconds + 1;
    this.picos += PICOS_PER_SECOND - span.picos;
    return this.carry();
  }

  /** Adds `span` a whole number of times, exactly. */
  addTimes(span: Time, count: number): this {
    const picos = span.picos * count;
    if (picos <= Number.MAX_SAFE_INTEGER) {
      const rest = picos % PICOS_PER_SECOND;
      this.seconds += span.seconds * count + (picos - rest) / PICOS_PER_SECOND;
      this.picos += rest;
    } else {
      const exact = BigInt(span.picos) * BigInt(count);
      this.seconds += span.seconds * count + Number(exact / BigInt(PICOS_PER_SECOND));
      this.picos += Number(exact % BigInt(PICOS_PER_SECOND));
    }
    return this.carry();
  }

  /** Adds `span` as often as it takes to reach or pass `target`. */
  catchUp(target: Time, span: Time): this {
    while (this.compare(target) < 0) {
      // Rounding must not carry a jump past the first multiple.
      const count = Math.floor((target.secondsSince(this) / span.toSeconds()) * (1 - 1e-12));
      this.addTimes(span, Math.max(1, count));
    }
    return this;
  }

  /** Negative, zero or positive as this is before, at or after `other`. */
  compare(other: Time): number {
    return this.seconds - other.seconds || this.picos - other.picos;
  }

  secondsSince(earlier: Time): number {
    const seconds = this.seconds - earlier.seconds;
    const picos = this.picos - earlier.picos;
    // Borrowing first keeps a short span exact when it crosses a whole second.
    return picos < 0 ? seconds - 1 + (picos + PICOS_PER_SECOND) / PICOS_PER_SECOND : seconds + picos / PICOS_PER_SECOND;
  }

  isZero(): boolean {
    return this.seconds === 0 && this.picos === 0;
  }

  clone(): Time {
    return new Time(this.seconds, this.picos);
  }

  toSeconds(): number {
    return this.seconds + this.picos / PICOS_PER_SECOND;
  }

  /** Seconds as an exact decimal. */
  toString(): string {
    if (this.picos === 0) return String(this.seconds);
    return `${this.seconds}.${String(this.picos).padStart(12, "0").replace(/0+$/, "")}`;
  }

  private carry(): this {
    if (this.picos >= PICOS_PER_SECOND) {
      this.picos -= PICOS_PER_SECOND;
      this.seconds++;
    }
    return this;
  }
}
