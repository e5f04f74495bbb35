import type { LutSpec } from "../design/schema/data";

/** Linear between its points; holds its end values outside them. */
export class Lut {
  readonly firstInput: number;
  readonly lastInput: number;
  /** The range of the inputs at which the circuit has worked. Trial look-ups do not count. */
  usedFrom = Infinity;
  usedTo = -Infinity;
  private readonly inputs: Float64Array;
  private readonly outputs: Float64Array;
  /** Look-ups tend to land in the segment of the one before. */
  private segment = 0;

  constructor(spec: LutSpec) {
    this.inputs = Float64Array.from(spec.inputs);
    this.outputs = Float64Array.from(spec.outputs);
    this.firstInput = spec.inputs[0]!;
    this.lastInput = spec.inputs.at(-1)!;
  }

  at(input: number): number {
    const { inputs, outputs } = this;
    if (input <= this.firstInput) return outputs[0]!;
    if (input >= this.lastInput) return outputs[outputs.length - 1]!;
    let low = this.segment;
    if (input < inputs[low]! || input >= inputs[low + 1]!) {
      low = 0;
      for (let high = inputs.length - 1; high - low > 1;) {
        const middle = (low + high) >> 1;
        if (inputs[middle]! <= input) low = middle;
        else high = middle;
      }
      this.segment = low;
    }
    const fraction = (input - inputs[low]!) / (inputs[low + 1]! - inputs[low]!);
    return outputs[low]! + fraction * (outputs[low + 1]! - outputs[low]!);
  }

  /** At `input`, which has to be the last one looked up. */
  slopeAt(input: number): number {
    if (input <= this.firstInput || input >= this.lastInput) return 0;
    const { inputs, outputs, segment } = this;
    return (outputs[segment + 1]! - outputs[segment]!) / (inputs[segment + 1]! - inputs[segment]!);
  }

  /** As MESSY reads it: the first and last segments go on outside the points. */
  extendedAt(input: number): number {
    const { inputs, outputs } = this;
    if (inputs.length < 2 || (input >= this.firstInput && input <= this.lastInput)) return this.at(input);
    const low = input < this.firstInput ? 0 : inputs.length - 2;
    const slope = (outputs[low + 1]! - outputs[low]!) / (inputs[low + 1]! - inputs[low]!);
    return outputs[low]! + slope * (input - inputs[low]!);
  }

  /** How far the next point lies above or below `input`. */
  distanceToPoint(input: number, isUpwards: boolean): number {
    if (input <= this.firstInput) return isUpwards ? this.firstInput - input : Infinity;
    if (input >= this.lastInput) return isUpwards ? Infinity : input - this.lastInput;
    this.at(input);
    return Math.abs(this.inputs[this.segment + (isUpwards ? 1 : 0)]! - input);
  }

  markUsed(input: number): void {
    if (input < this.usedFrom) this.usedFrom = input;
    if (input > this.usedTo) this.usedTo = input;
  }

  isFarAbove(input: number): boolean {
    return input > this.lastInput && input > 2 * this.lastInput;
  }

  /** Whether the end value is only a guess this far out. */
  isFarOutside(input: number): boolean {
    return (input < this.firstInput && input < this.firstInput / 2) || this.isFarAbove(input);
  }
}
