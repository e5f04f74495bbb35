import type { Json } from "../../design/json";
import type { Summary } from "../../simulation/summary";
import { leavesOf } from "./leaves";

/** The paths that a check or a sweep can name. */
export function metricsOf(summary: Summary): string[] {
  const { end, parts, energy_mJ, events, console, checks, warnings, ...overall } = summary;
  const { reason, time_s } = end;
  return [...leavesOf({ ...overall, end: { reason, time_s }, parts, energy_mJ } as unknown as Json).keys()];
}
