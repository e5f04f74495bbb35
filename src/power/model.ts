import type { Time } from "../kernel/time";
import type { StepObserver } from "./integrator";
import type { Lut } from "./lut";
import type { PowerSwitch } from "./powerSwitch";

/** The present values at a part's terminals. A converter's are those of its bus side. */
export interface Terminals {
  readonly currentMa: number;
  readonly volts: number;
}

/** A battery's state of charge, or a supercapacitor's usable energy, in percent. */
export interface Gauge {
  readonly percent: number;
  /** What a trace shows: MESSY's lags by a step. */
  readonly tracedPercent: number;
  /** Lost since the start; negative if it gained. */
  readonly drainedPercent: number;
}

/** What has flowed at a part's terminals so far. */
export interface Totals {
  chargeMas: number;
  energyMj: number;
  peakMa: number;
  /** Of a core or sensor, by the index of the state. */
  states?: { seconds: number; energyMj: number }[];
  /** What a converter loses, or a store inside itself. */
  lossMj?: number;
}

export interface Outage {
  reason: "battery_empty" | "brown_out";
  message: string;
}

/** The power half of a core or sensor. */
export interface Load {
  draw(currentMa: number, state: number): void;
  /** What `totals` would give, to rounding, cheaply enough to ask at every event. */
  energySoFarMj(): number;
}

/** What `advance` returns when the power gave out, or the switch came due, on the way. */
export const GAVE_OUT = -1;

/** All that a simulation needs of a power model. */
export interface PowerModel {
  /** Of every part but the functional buses. */
  readonly meters: ReadonlyMap<string, Terminals>;
  readonly gauges: ReadonlyMap<string, Gauge>;
  /** Cores and sensors, which are told whenever their current or state changes. */
  readonly loads: ReadonlyMap<string, Load>;
  /** The sources whose samples come as events. A model may read a series by itself instead. */
  readonly sources: ReadonlyMap<string, { set(voltageSample: number, currentSample: number): void }>;
  readonly unusedMj: number;
  /** Only with a supercapacitor. The simulation flips it when it is due. */
  readonly powerSwitch?: PowerSwitch;

  observe(observer: StepObserver): void;
  /** Moves the kernel's time towards `until` under unchanged loads. Returns the instants used, or `GAVE_OUT`. */
  advance(until: Time, maxInstants: number): number;
  /** Takes in the changes of the present instant. False if the power has given out, or the switch is due. */
  settle(): boolean;
  /** Brings the meters up to date with the last `settle`. */
  show(): void;
  /** Why the power gave out, once it has. */
  outage(): Outage;
  totals(name: string): Totals;
  /** Each LUT in use, by its dotted path below `parts`. */
  luts(): Iterable<[path: string, lut: Lut | undefined]>;
}

export function emptyBattery(name: string): Outage {
  return { reason: "battery_empty", message: `"${name}" is empty.` };
}
