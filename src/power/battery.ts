import { DAY_SECONDS } from "../design/quantity";
import type { BatteryCurve, PartSpec } from "../design/schema/parts";
import type { Converter } from "./converter";
import { Lut } from "./lut";
import type { Meter } from "./meter";
import { Sum } from "./sums";

export const FULL = 100;

/** MESSY's fit of a lithium cell, in volts. */
function messyOcv(soc: number): number {
  const s = soc / FULL;
  return (((-13.26 * s + 27.4) * s - 17.99) * s + 4.496) * s + 3.45;
}

/** MESSY's fit, in ohms. It dips below zero near full charge. */
function messyResistance(soc: number): number {
  const s = soc / FULL;
  return 1000 * Math.max(0, (((-0.1055 * s + 0.1968) * s - 0.1119) * s + 0.01607) * s + 0.003117);
}

class Curve {
  readonly lut?: Lut;
  private readonly constant: number;

  constructor(
    spec: BatteryCurve,
    private readonly messy: (soc: number) => number,
  ) {
    this.lut = typeof spec === "object" ? new Lut(spec.lut) : undefined;
    this.constant = typeof spec === "number" ? spec : -1;
  }

  at(soc: number): number {
    if (this.constant >= 0) return this.constant;
    return this.lut ? this.lut.at(soc) : this.messy(soc);
  }
}

/** A battery's working point. Current is positive when the battery gives. */
export class CellState {
  soc = 0;
  ocv = 0;
  volts = 0;
  currentMa = 0;
  /** Its share of the main bus current, on the bus side of its converter. */
  busMa = 0;
  /** Percent lost per second. */
  drainRate = 0;
}

export class Battery {
  readonly soc = new Sum();
  readonly socInit: number;
  readonly socEnd: number;
  readonly cutoffVolts: number;
  readonly leakMa: number;
  /** The charge of one percent. */
  readonly percentMas: number;
  /** I²R and self-discharge, which are outside the energy balance. */
  internalLossMj = 0;
  readonly ocv: Curve;
  readonly resistanceOhms: Curve;

  constructor(
    readonly name: string,
    spec: PartSpec<"battery">,
    readonly meter: Meter,
    readonly converter: Converter | undefined,
  ) {
    this.socInit = spec.soc_init;
    this.soc.reset(spec.soc_init);
    this.socEnd = spec.soc_end;
    this.cutoffVolts = spec.cutoff ?? 0;
    this.percentMas = (spec.capacity * 3600) / FULL;
    this.leakMa = (spec.self_discharge * this.percentMas) / (30 * DAY_SECONDS);
    this.ocv = new Curve(spec.ocv, messyOcv);
    this.resistanceOhms = new Curve(spec.resistance, messyResistance);
    this.markUsed(spec.soc_init);
  }

  /** In volts per mA. */
  sag(soc: number): number {
    return this.resistanceOhms.at(soc) / 1000;
  }

  conduct(state: CellState, currentMa: number, sag: number): void {
    state.currentMa = currentMa;
    state.volts = state.ocv - currentMa * sag;
    state.drainRate = (currentMa + this.leakMa) / this.percentMas;
  }

  markUsed(soc: number): void {
    this.ocv.lut?.markUsed(soc);
    this.resistanceOhms.lut?.markUsed(soc);
  }

  isFarOutsideLuts(soc: number): boolean {
    return Boolean(this.ocv.lut?.isFarOutside(soc) || this.resistanceOhms.lut?.isFarOutside(soc));
  }
}
