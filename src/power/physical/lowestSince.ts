/** The lowest of a sequence of values since any earlier point. It keeps only those that no later value undercuts. */
export class LowestSince {
  /** How many values there have been: what `since` takes later on. */
  count = 0;
  /** How many it keeps. They rise from first to last. */
  size = 0;
  private readonly values: number[] = [];
  private readonly positions: number[] = [];

  add(value: number): void {
    const { values } = this;
    let { size } = this;
    while (size > 0 && values[size - 1]! >= value) size--;
    values[size] = value;
    this.positions[size] = this.count++;
    this.size = size + 1;
  }

  /** Infinity if there has been none. */
  since(position: number): number {
    let low = 0;
    for (let high = this.size; low < high;) {
      const middle = (low + high) >> 1;
      if (this.positions[middle]! < position) low = middle + 1;
      else high = middle;
    }
    return low < this.size ? this.values[low]! : Infinity;
  }

  forget(): void {
    this.size = 0;
  }
}
