import { metricNumber } from "../../simulation/checks";
import type { Sweep, SweepRow } from "./sweep";

export interface Objective {
  /** One of the sweep's metrics, or the name of one of its axes. */
  metric: string;
  direction: "min" | "max";
}

/** A row's number for a metric or an axis of its sweep. */
export function numberIn({ axes, metrics }: Sweep, row: SweepRow, name: string): number | undefined {
  if (metrics.includes(name)) return metricNumber(name, row.metrics[metrics.indexOf(name)]);
  return row.values[axes.findIndex((axis) => axis.name === name)]?.number;
}

/** The finished rows that no other beats in one objective without losing in the other, best in `first` first. */
export function paretoFront(sweep: Sweep, rows: readonly SweepRow[], first: Objective, second: Objective): SweepRow[] {
  const cost = (row: SweepRow, { metric, direction }: Objective): number =>
    (numberIn(sweep, row, metric) ?? NaN) * (direction === "min" ? 1 : -1);
  const ranked = rows
    .map((row) => ({ row, x: cost(row, first), y: cost(row, second) }))
    .filter(({ row, x, y }) => row.finished && !Number.isNaN(x) && !Number.isNaN(y))
    .sort((a, b) => a.x - b.x || a.y - b.y || a.row.index - b.row.index);
  const front: typeof ranked = [];
  for (const point of ranked) {
    const last = front.at(-1);
    if (!last || point.y < last.y || (point.x === last.x && point.y === last.y)) front.push(point);
  }
  return front.map(({ row }) => row);
}
