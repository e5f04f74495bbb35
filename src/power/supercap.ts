import type { PartSpec } from "../design/kinds";
import type { Converter } from "./converter";
import type { Meter } from "./meter";
import { FULL, type CellState, type Store } from "./store";
import { Sum } from "./sums";

/** The circuit is solved at no less than this, since a power at 0 V would be an infinite current. */
const LEAST_VOLTS = 1e-6;
/** Limits of one step, as shares of the voltage: always, and while all of its current carries a fixed power. */
const MAX_STEP = 8e-3;
const MAX_POWER_STEP = 1e-3;
/** Values that differ by this share are equal. */
const ROUNDING = 1e-12;

/** C·dV/dt = −(I + leakage). Its `soc` is its charge, so V over `v_max`; its gauge shows the usable energy. */
export class Supercap implements Store {
  readonly soc = new Sum();
  readonly percentMas: number;
  readonly leakMa: number;
  readonly internalLossMj = new Sum();
  readonly socEnd = -Infinity;
  readonly cutoffVolts = 0;
  lowestSoc = 0;
  readonly spentSoc = 0;
  readonly isFlat = false;
  // It reaches a source's very voltage, which may be its `v_on`.
  readonly restsBelowVolts = 0;
  readonly restsAboveVolts = 1e-10;
  private readonly onSoc: number;
  private readonly offSoc: number;
  private readonly leastSoc: number;
  private readonly initialPercent: number;
  private isPowering = false;

  constructor(
    readonly name: string,
    private readonly spec: PartSpec<"supercap">,
    readonly meter: Meter,
    readonly converter: Converter | undefined,
  ) {
    const socAt = (volts: number): number => FULL * (volts / spec.v_max);
    this.percentMas = (1000 * spec.capacitance * spec.v_max) / FULL;
    this.leakMa = spec.leakage;
    this.onSoc = socAt(spec.v_on);
    this.offSoc = socAt(spec.v_off);
    this.leastSoc = socAt(LEAST_VOLTS);
    this.soc.reset(socAt(spec.v_init));
    this.initialPercent = this.percent;
  }

  get percent(): number {
    const { offSoc } = this;
    return FULL * Math.max(0, (this.soc.value ** 2 - offSoc ** 2) / (FULL ** 2 - offSoc ** 2));
  }

  get tracedPercent(): number {
    return this.percent;
  }

  get drainedPercent(): number {
    return this.initialPercent - this.percent;
  }

  get isAtOn(): boolean {
    return this.soc.value >= this.onSoc * (1 - ROUNDING);
  }

  get isAtOff(): boolean {
    return this.soc.value <= this.offSoc * (1 + ROUNDING);
  }

  setPowering(isPowering: boolean): void {
    this.isPowering = isPowering;
    this.lowestSoc = isPowering ? this.offSoc : 0;
  }

  ocvAt(soc: number): number {
    const { v_max, v_off } = this.spec;
    // Rounding must not take a powered load below `v_off`, which may be the end of its supply range.
    return Math.max(v_max * (soc / FULL), this.isPowering ? v_off : 0, LEAST_VOLTS);
  }

  sag(): number {
    return 0;
  }

  conduct(state: CellState, currentMa: number, _sag: number, powerMw: number): void {
    state.currentMa = currentMa;
    state.volts = state.ocv;
    state.powerMa = powerMw / state.ocv;
    const netMa = currentMa + this.leakMa;
    const rests = Math.abs(netMa) <= ROUNDING * Math.abs(state.powerMa) || (state.soc <= 0 && netMa > 0);
    state.drainRate = rests ? 0 : netMa / this.percentMas;
  }

  boundOf({ soc, drainRate, currentMa, powerMa }: CellState): number {
    // A power in and a current out meet at one voltage. Landing there spares the short steps of a stiff equation.
    const fixedMa = currentMa + this.leakMa - powerMa;
    const isDrawn = powerMa < 0 && fixedMa > 0 && drainRate !== 0;
    const balanceSoc = isDrawn ? (Math.max(soc, this.leastSoc) * -powerMa) / fixedMa : NaN;
    if (drainRate > 0) return balanceSoc > Math.max(this.lowestSoc, this.leastSoc) ? balanceSoc : this.lowestSoc;
    const highestSoc = !this.isPowering && soc < this.onSoc ? this.onSoc : FULL;
    return balanceSoc < highestSoc ? balanceSoc : highestSoc;
  }

  longestStep({ soc, drainRate, powerMa }: CellState): number {
    const straightness = powerMa === 0 ? Infinity : Math.sqrt(Math.abs((drainRate * this.percentMas) / powerMa));
    return Math.max(soc, this.leastSoc) * Math.min(MAX_STEP, MAX_POWER_STEP * straightness);
  }

  stepError(from: CellState, to: CellState, seconds: number): number {
    const bend = (Math.abs(to.drainRate - from.drainRate) * seconds) / (2 * Math.max(from.soc, this.leastSoc));
    return Math.sqrt(bend) / MAX_POWER_STEP;
  }

  meanRate(from: CellState, to: CellState): number {
    return (from.drainRate * from.soc + to.drainRate * to.soc) / (from.soc + to.soc);
  }

  /** The trapezoid rule on its energy, which is exact under a fixed current and under a fixed power. */
  drainOver(from: CellState, to: CellState, seconds: number): number {
    const lostSquare = seconds * (from.drainRate * from.soc + to.drainRate * to.soc);
    return lostSquare === 0 ? 0 : lostSquare / (from.soc + Math.sqrt(Math.max(0, from.soc ** 2 - lostSquare)));
  }

  smoothPercent(): number {
    return Infinity;
  }

  markUsed(): void {
    // It has no LUT.
  }

  isFarOutsideLuts(): boolean {
    return false;
  }
}
