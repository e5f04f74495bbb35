import { formatQuantity } from "../../design/format";
import type { Path } from "../../design/json";
import type { MessyModel } from "../../power/messy/messyModel";
import type { Simulation } from "../../simulation/simulation";

/** One way in which MESSY's result for a design differs from physics. */
export interface Departure {
  title: string;
  /** With the design's own figures. */
  explanation: string;
  /** The field that it concerns. */
  path: Path;
}

/** Two runs of one design. */
export interface Comparison {
  physical: Simulation;
  messy: Simulation;
  model: MessyModel;
}

/** Two figures closer than this share count as the same. */
const NOTABLE_SHARE = 0.01;

export function differ(a: number, b: number): boolean {
  return Math.abs(a - b) > NOTABLE_SHARE * Math.max(Math.abs(a), Math.abs(b));
}

export const current = (mA: number): string => formatQuantity(mA, "current");
export const voltage = (volts: number): string => formatQuantity(volts, "voltage");
export const charge = (mAh: number): string => formatQuantity(mAh, "charge");
export const energy = (mJ: number): string => formatQuantity(mJ, "energy");
export const time = (seconds: number): string => formatQuantity(seconds, "time");
export const percent = (value: number): string => formatQuantity(value, "percent");

/** How a battery fared, such as `is empty after 5.58 h`. */
export function fateOf({ plan, system, end, now }: Simulation, battery: string): string {
  const left = system.power.gauges.get(battery)!.percent;
  const spec = plan.specs.get(battery)!;
  const isEmpty = end?.reason === "battery_empty" && spec.kind === "battery" && left <= spec.soc_end + 1e-9;
  return `is ${isEmpty ? "empty" : `at ${percent(left)}`} after ${time(now.toSeconds())}`;
}
