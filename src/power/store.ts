import type { Converter } from "./converter";
import type { Meter } from "./meter";
import type { Gauge } from "./model";
import type { Sum } from "./sums";

export const FULL = 100;

/** A store's working point. Current is positive when the store gives. */
export class CellState {
  /** Percent of the charge that it holds when full. */
  soc = 0;
  ocv = 0;
  volts = 0;
  currentMa = 0;
  /** Of a supercapacitor: the part of its current that carries a fixed power, and so goes as 1 / V. */
  powerMa = 0;
  /** Its share of the main bus current, on the bus side of its converter. */
  busMa = 0;
  /** Percent lost per second. */
  drainRate = 0;
}

/** A battery or supercapacitor, as the bus solvers and the integrator see it. */
export interface Store extends Gauge {
  readonly name: string;
  readonly meter: Meter;
  readonly converter: Converter | undefined;
  readonly soc: Sum;
  /** The charge of one percent. */
  readonly percentMas: number;
  readonly leakMa: number;
  /** I²R and leakage, which are outside the energy balance. */
  readonly internalLossMj: Sum;

  /** The run ends at this charge, or below this voltage. */
  readonly socEnd: number;
  readonly cutoffVolts: number;
  /** No step takes it below this charge. */
  readonly lowestSoc: number;
  /** At this charge it gives nothing, and the run goes on. */
  readonly spentSoc: number;
  /** From this far below a gated source's voltage to this far above, it has stopped charging from that source. */
  readonly restsBelowVolts: number;
  readonly restsAboveVolts: number;

  /** Whether its voltage and resistance are the same at any charge. */
  readonly isFlat: boolean;

  ocvAt(soc: number): number;
  /** In volts per mA. */
  sag(soc: number): number;
  /** Completes `state` for a current, of which `powerMw` is drawn as a fixed power. */
  conduct(state: CellState, currentMa: number, sag: number, powerMw: number): void;

  /** The next charge in its direction at which a step has to end. */
  boundOf(state: CellState): number;
  /** The most percent that a step from here may move it. */
  longestStep(state: CellState): number;
  /** Above 1 if the step is too long. */
  stepError(from: CellState, to: CellState, seconds: number): number;
  /** The drain rate of a step that ends exactly at `to`. */
  meanRate(from: CellState, to: CellState): number;
  /** The percent lost in a step for which `to` was predicted. */
  drainOver(from: CellState, to: CellState, seconds: number): number;

  /** How far its charge can rise or fall before one of its curves has a corner. */
  smoothPercent(isRising: boolean): number;
  markUsed(soc: number): void;
  isFarOutsideLuts(soc: number): boolean;
}
