/** A running sum that keeps its rounding error, so that a microsecond still counts after twenty years. */
export class Sum {
  high = 0;
  low = 0;

  get value(): number {
    return this.high + this.low;
  }

  add(term: number): void {
    const sum = this.high + term;
    const taken = sum - this.high;
    this.low += this.high - (sum - taken) + (term - taken);
    this.high = sum;
  }

  copy(other: Sum): void {
    this.high = other.high;
    this.low = other.low;
  }

  reset(value: number): void {
    this.high = value;
    this.low = 0;
  }

  since(earlier: Sum): number {
    return this.high - earlier.high + (this.low - earlier.low);
  }

  /** Returns how much `leader` has grown since the last call. */
  catchUp(leader: Sum): number {
    const growth = leader.since(this);
    this.high = leader.high;
    this.low = leader.low;
    return growth;
  }
}

/** The sum of terms that change one at a time. Unlike a running total it cannot drift. */
export class SumTree {
  private readonly nodes: Float64Array;
  private readonly size: number;

  constructor(terms: number) {
    this.size = Math.max(1, terms);
    this.nodes = new Float64Array(2 * this.size);
  }

  get total(): number {
    return this.nodes[1]!;
  }

  set(index: number, term: number): void {
    const { nodes } = this;
    let node = this.size + index;
    if (nodes[node] === term) return;
    nodes[node] = term;
    for (node >>= 1; node > 0; node >>= 1) nodes[node] = nodes[2 * node]! + nodes[2 * node + 1]!;
  }
}
