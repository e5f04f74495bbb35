/** The lowest and highest of the values noted so far. */
export class Range {
  lowest = Infinity;
  highest = -Infinity;
  /** When it first had its lowest value, for those who keep track. */
  lowestSeconds = 0;

  note(value: number): void {
    if (value < this.lowest) this.lowest = value;
    if (value > this.highest) this.highest = value;
  }

  take(other: Range): void {
    if (other.lowest < this.lowest) this.lowest = other.lowest;
    if (other.highest > this.highest) this.highest = other.highest;
  }

  copy(other: Range): this {
    this.lowest = other.lowest;
    this.highest = other.highest;
    this.lowestSeconds = other.lowestSeconds;
    return this;
  }

  clear(): void {
    this.lowest = Infinity;
    this.highest = -Infinity;
  }
}
