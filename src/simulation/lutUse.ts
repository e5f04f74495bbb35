import type { Simulation } from "./simulation";

export type InputRange = [from: number, to: number];

/** The inputs at which each LUT has worked so far, by the dotted path of the LUT. */
export function lutUse({ system }: Simulation): Map<string, InputRange> {
  const ranges = new Map<string, InputRange>();
  for (const [path, lut] of system.power.luts()) {
    if (lut && lut.usedFrom <= lut.usedTo) ranges.set(`parts.${path}`, [lut.usedFrom, lut.usedTo]);
  }
  return ranges;
}
