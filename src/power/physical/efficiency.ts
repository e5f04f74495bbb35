import type { EfficiencySpec } from "../../design/kinds/efficiency";
import { Lut } from "../lut";
import { OUTSIDE_LUT, WITHIN_LUT } from "./meter";

/** A switching regulator's efficiency: a number, a LUT, or one LUT for each input voltage. */
export class Efficiency {
  /** By their dotted paths below the part. */
  readonly luts: Record<string, Lut> = {};
  readonly isOverVoltage: boolean;
  readonly followsInput: boolean;
  private readonly curves: Lut[];
  private readonly inputsVolts: number[];
  private readonly fixed: number;

  constructor({ type, efficiency, input_variable, lut, efficiency_curves }: EfficiencySpec) {
    const curves = type === "linear" ? [] : (efficiency_curves ?? (lut ? [{ input_voltage: 0, lut }] : []));
    this.curves = curves.map((curve) => new Lut(curve.lut));
    this.inputsVolts = curves.map((curve) => curve.input_voltage);
    for (const [index, curve] of this.curves.entries())
      this.luts[efficiency_curves ? `efficiency_curves.${index}.lut` : "lut"] = curve;
    this.isOverVoltage = input_variable === "voltage" && !efficiency_curves;
    this.followsInput = curves.length > 1;
    this.fixed = efficiency / 100;
  }

  get isFixed(): boolean {
    return this.curves.length === 0;
  }

  /** From 0 to 1, at the current and voltage of the part that it serves. Past the outer curves those hold. */
  at(partMa: number, partVolts: number, inputVolts: number): number {
    const { curves, inputsVolts } = this;
    if (curves.length === 0) return this.fixed;
    const input = this.isOverVoltage ? partVolts : Math.abs(partMa);
    const lower = this.curveBelow(inputVolts);
    const percent = curves[lower]!.at(input);
    if (lower === curves.length - 1 || inputVolts <= inputsVolts[0]!) return percent / 100;
    const share = (inputVolts - inputsVolts[lower]!) / (inputsVolts[lower + 1]! - inputsVolts[lower]!);
    return (percent + share * (curves[lower + 1]!.at(input) - percent)) / 100;
  }

  /** Notes that the circuit works at this point. Returns the mode for the regulator's meter. */
  use(partMa: number, partVolts: number, inputVolts: number): number {
    if (partMa === 0 || this.curves.length === 0) return WITHIN_LUT;
    const input = this.isOverVoltage ? partVolts : Math.abs(partMa);
    const curve = this.curves[this.curveBelow(inputVolts)]!;
    curve.markUsed(input);
    return curve.isFarOutside(input) ? OUTSIDE_LUT : WITHIN_LUT;
  }

  private curveBelow(inputVolts: number): number {
    const { inputsVolts } = this;
    let index = inputsVolts.length - 1;
    while (index > 0 && inputsVolts[index]! > inputVolts) index--;
    return index;
  }
}
