import { DAY_SECONDS } from "../design/quantity";
import type { PartSpec } from "../design/kinds";
import { messyKiloohms, messyOcv, type BatteryCurve } from "../design/kinds/battery";
import type { Converter } from "./converter";
import { Lut } from "./lut";
import type { Meter } from "./meter";
import { FULL, type CellState, type Store } from "./store";
import { Sum } from "./sums";

/** Limits of one step, in percent of charge and as a share of the voltage. They keep a run's error near 1e-6. */
const MAX_SOC_STEP = 0.1;
const MAX_SOC_ERROR = 2e-5;
const MAX_VOLTAGE_STEP = 1e-3;
/** A battery this close to a gated source's voltage has stopped charging. */
const CHARGED_VOLTS = 1e-6;

const messyVolts = (soc: number): number => messyOcv(soc / FULL);
const messyOhms = (soc: number): number => 1000 * Math.max(0, messyKiloohms(soc / FULL));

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

export class Battery implements Store {
  readonly soc = new Sum();
  readonly socInit: number;
  readonly socEnd: number;
  readonly cutoffVolts: number;
  readonly lowestSoc: number;
  readonly spentSoc = -Infinity;
  readonly restsBelowVolts = CHARGED_VOLTS;
  readonly restsAboveVolts = CHARGED_VOLTS;
  readonly leakMa: number;
  readonly percentMas: number;
  readonly internalLossMj = new Sum();
  readonly isFlat: boolean;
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
    this.socEnd = this.lowestSoc = spec.soc_end;
    this.cutoffVolts = spec.cutoff ?? 0;
    this.percentMas = (spec.capacity * 3600) / FULL;
    this.leakMa = (spec.self_discharge * this.percentMas) / (30 * DAY_SECONDS);
    this.ocv = new Curve(spec.ocv, messyVolts);
    this.resistanceOhms = new Curve(spec.resistance, messyOhms);
    this.isFlat = typeof spec.ocv === "number" && typeof spec.resistance === "number";
    this.markUsed(spec.soc_init);
  }

  get percent(): number {
    return this.soc.value;
  }

  get tracedPercent(): number {
    return this.soc.value;
  }

  get drainedPercent(): number {
    return this.socInit - this.soc.high - this.soc.low;
  }

  ocvAt(soc: number): number {
    return this.ocv.at(soc);
  }

  sag(soc: number): number {
    return this.resistanceOhms.at(soc) / 1000;
  }

  conduct(state: CellState, currentMa: number, sag: number): void {
    state.currentMa = currentMa;
    state.volts = state.ocv - currentMa * sag;
    state.drainRate = (currentMa + this.leakMa) / this.percentMas;
  }

  boundOf({ drainRate }: CellState): number {
    return drainRate > 0 ? this.socEnd : FULL;
  }

  longestStep(): number {
    return MAX_SOC_STEP;
  }

  stepError(from: CellState, to: CellState, seconds: number): number {
    const socError = (Math.abs(to.drainRate - from.drainRate) * seconds) / (2 * MAX_SOC_ERROR);
    const voltageError = Math.abs(to.volts - from.volts) / (MAX_VOLTAGE_STEP * Math.max(from.volts, 0.01));
    return Math.max(socError, voltageError);
  }

  meanRate(from: CellState, to: CellState): number {
    return (from.drainRate + to.drainRate) / 2;
  }

  drainOver(from: CellState, to: CellState, seconds: number): number {
    return seconds * this.meanRate(from, to);
  }

  smoothPercent(isRising: boolean): number {
    const distance = ({ lut }: Curve): number => lut?.distanceToPoint(this.soc.value, isRising) ?? Infinity;
    return Math.min(distance(this.ocv), distance(this.resistanceOhms));
  }

  markUsed(soc: number): void {
    this.ocv.lut?.markUsed(soc);
    this.resistanceOhms.lut?.markUsed(soc);
  }

  isFarOutsideLuts(soc: number): boolean {
    return Boolean(this.ocv.lut?.isFarOutside(soc) || this.resistanceOhms.lut?.isFarOutside(soc));
  }
}
