import type { PartSpec } from "../design/kinds";
import { Lut } from "./lut";
import { Meter, OUTSIDE_LUT, WITHIN_LUT, type BusClock } from "./meter";

export class Converter {
  /** On the bus side, quiescent current included: what it takes for a load, or gives for a source or battery. */
  readonly meter: Meter;
  readonly isLinear: boolean;
  readonly quiescentMa: number;
  readonly lut?: Lut;
  private readonly overVoltage: boolean;
  private readonly fixedEfficiency: number;

  constructor(spec: PartSpec<"converter">, clock: BusClock) {
    this.meter = new Meter(clock);
    this.isLinear = spec.type === "linear";
    this.quiescentMa = spec.quiescent;
    this.lut = spec.lut && !this.isLinear ? new Lut(spec.lut) : undefined;
    this.overVoltage = spec.input_variable === "voltage";
    this.fixedEfficiency = spec.efficiency / 100;
  }

  /** From 0 to 1, at the current and voltage of the part that it serves. */
  efficiency(currentMa: number, volts: number): number {
    return this.lut ? this.lut.at(this.overVoltage ? volts : Math.abs(currentMa)) / 100 : this.fixedEfficiency;
  }

  /** Meters `busMa + busMw / Vb` from now on, while the part is at `partMa` and `partVolts`. */
  carry(busMa: number, busMw: number, partMa: number, partVolts: number): void {
    this.meter.setCurrent(busMa, busMw);
    const lut = partMa === 0 ? undefined : this.lut;
    const input = this.overVoltage ? partVolts : Math.abs(partMa);
    lut?.markUsed(input);
    this.meter.mode = lut?.isFarOutside(input) ? OUTSIDE_LUT : WITHIN_LUT;
  }
}
