import type { Json } from "../../design/json";
import type { Summary } from "../../simulation/summary";
import { leavesOf } from "./leaves";

/** The paths that a check or a sweep can name. */
export function metricsOf({ lifetime_s, end: { reason, time_s }, energy_mJ, parts }: Summary): string[] {
  return [...leavesOf({ lifetime_s, end: { reason, time_s }, parts, energy_mJ } as unknown as Json).keys()];
}
