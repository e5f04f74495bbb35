import { formatQuantity } from "../../design/format";
import type { SeriesSpec } from "../../design/schema/data";
import type { Reading } from "../../worker/progress";

export const liveCurrent = ({ current }: Reading): string | undefined =>
  current === undefined ? undefined : formatQuantity(current, "current");

export const liveLevel = (reading: Reading): (string | undefined)[] => [
  reading.soc === undefined ? undefined : formatQuantity(reading.soc, "percent"),
  liveCurrent(reading),
];

export function originOf(series: SeriesSpec): string {
  return series.daylight ? "daylight" : series.office_light ? "office light" : "from a file";
}
