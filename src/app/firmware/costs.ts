import { formatQuantity } from "../../design/format";

export function totalEnergy(rows: readonly { energyMj: number }[]): number {
  return rows.reduce((sum, { energyMj }) => sum + energyMj, 0);
}

export function describeShare(energyMj: number, totalMj: number): string {
  return `${totalMj > 0 ? ((100 * energyMj) / totalMj).toFixed(1) : 0} %`;
}

/** Such as `1,440 × · 2.88 s · 31.1 mJ`. */
export function describeCost({
  count,
  seconds,
  energyMj,
}: {
  count: number;
  seconds: number;
  energyMj: number;
}): string {
  return `${count.toLocaleString("en-US")} × · ${formatQuantity(seconds, "time")} · ${formatQuantity(energyMj, "energy")}`;
}
