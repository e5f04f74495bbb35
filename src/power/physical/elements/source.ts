import type { PartSpec } from "../../../design/kinds";
import { Lut } from "../../lut";
import type { Input } from "../../model";
import { sourceCurrentMa } from "../../sourceCurrent";
import { Harvester } from "../harvester";
import { OUTSIDE_LUT, WITHIN_LUT, type Meter } from "../meter";
import type { Tangent } from "../tangent";

function lutOf(value: PartSpec<"source">["vref"]): Lut | undefined {
  return typeof value === "object" && value.lut ? new Lut(value.lut) : undefined;
}

/** A voltage that gives up to a current. Straight on a bus or behind a switching link, it gives their product. */
export class Source extends Harvester {
  readonly makesFixedPower = true;
  readonly input: Input;
  private readonly voltageLut: Lut | undefined;
  private readonly currentLut: Lut | undefined;

  constructor(name: string, spec: PartSpec<"source">, meter: Meter) {
    super(name, meter);
    this.currentLut = this.luts["iref.lut"] = lutOf(spec.iref);
    this.voltageLut = this.luts["vref.lut"] = lutOf(spec.vref);
    this.input = {
      keys: (["vref", "iref"] as const).map((key) => [`parts.${name}.${key}`, spec[key]]),
      set: (samples) => this.takeSamples(samples[0]!, samples[1]!),
    };
  }

  get openVolts(): number {
    return this.offeredVolts;
  }

  probe(into: Tangent, volts: number, dropVolts: number, kiloohms: number): void {
    const topVolts = this.offeredVolts - dropVolts;
    const kneeVolts = topVolts - this.offeredMa * kiloohms;
    if (volts > topVolts) into.setLine(0, 0, topVolts, Infinity);
    else if (volts > kneeVolts) into.setLine((volts - topVolts) / kiloohms, 1 / kiloohms, kneeVolts, topVolts);
    else into.setLine(-this.offeredMa, 0, 0, kneeVolts);
  }

  voltsGiving(): number {
    return this.offeredVolts;
  }

  voltsMaking(): number {
    return this.offeredVolts;
  }

  /** The samples of `vref` and `iref` before their LUTs. */
  private takeSamples(voltageSample: number, currentSample: number): void {
    const { voltageLut, currentLut } = this;
    this.offeredVolts = Math.max(0, voltageLut ? voltageLut.at(voltageSample) : voltageSample);
    this.offeredMa = currentLut ? sourceCurrentMa(currentLut, currentSample) : Math.max(0, currentSample);
    voltageLut?.markUsed(voltageSample);
    currentLut?.markUsed(currentSample);
    const isOutside = voltageLut?.isFarAbove(voltageSample) || currentLut?.isFarAbove(currentSample);
    this.meter.flush();
    this.meter.mode = isOutside ? OUTSIDE_LUT : WITHIN_LUT;
    this.onChange();
  }
}
