import type { PartSpec } from "../design/kinds";
import type { Converter } from "./converter";
import { Lut } from "./lut";
import { OUTSIDE_LUT, WITHIN_LUT, type Meter } from "./meter";

function lutOf(value: PartSpec<"source">["vref"]): Lut | undefined {
  return typeof value === "object" && value.lut ? new Lut(value.lut) : undefined;
}

/** Below the first point the current runs straight to zero, and it is never negative. */
export function sourceCurrentMa(lut: Lut, sample: number): number {
  const share = lut.firstInput > 0 && sample < lut.firstInput ? Math.max(0, sample) / lut.firstInput : 1;
  return Math.max(0, lut.at(sample) * share);
}

export class Source {
  volts = 0;
  availableMa = 0;
  /** While it has current to give. */
  lowestVolts = Infinity;
  highestVolts = 0;
  /** What reaches the bus through a switching converter, or through none. */
  deliveredMw = 0;
  /** Behind a linear converter it gives current, and only while its voltage is above the bus's. */
  readonly isGated: boolean;
  readonly voltageLut?: Lut;
  readonly currentLut?: Lut;
  private isOutsideLut = false;

  constructor(
    spec: PartSpec<"source">,
    readonly meter: Meter,
    private readonly converter: Converter | undefined,
    private readonly changed: (source: Source) => void,
  ) {
    this.isGated = converter?.isLinear === true;
    this.voltageLut = lutOf(spec.vref);
    this.currentLut = lutOf(spec.iref);
  }

  /** Takes the samples of `vref` and `iref` before their LUTs. */
  set(voltageSample: number, currentSample: number): void {
    const { voltageLut, currentLut, converter } = this;
    this.volts = Math.max(0, voltageLut ? voltageLut.at(voltageSample) : voltageSample);
    this.availableMa = currentLut ? sourceCurrentMa(currentLut, currentSample) : Math.max(0, currentSample);
    if (this.availableMa > 0) {
      this.lowestVolts = Math.min(this.lowestVolts, this.volts);
      this.highestVolts = Math.max(this.highestVolts, this.volts);
    }
    voltageLut?.markUsed(voltageSample);
    currentLut?.markUsed(currentSample);
    this.isOutsideLut = Boolean(voltageLut?.isFarAbove(voltageSample) || currentLut?.isFarAbove(currentSample));
    this.meter.setVoltage(this.volts, 0);
    this.meter.mode = this.isOutsideLut ? OUTSIDE_LUT : WITHIN_LUT;
    if (!this.isGated) {
      this.deliveredMw = this.volts * this.availableMa * (converter?.efficiency(this.availableMa, this.volts) ?? 1);
      this.meter.setCurrent(this.availableMa, 0);
      converter?.carry(-converter.quiescentMa, this.deliveredMw, this.availableMa, this.volts);
    }
    this.changed(this);
  }

  /** Meters what a gated source really gives. Even if that is the same, so that rounding does not depend on slices. */
  pass(currentMa: number): void {
    this.meter.setCurrent(currentMa, 0);
    this.converter!.carry(currentMa - this.converter!.quiescentMa, 0, currentMa, this.volts);
  }
}
