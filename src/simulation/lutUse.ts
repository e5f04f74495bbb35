import type { Lut } from "../power/lut";
import type { Simulation } from "./simulation";

export type InputRange = [from: number, to: number];

/** The inputs at which each LUT has worked so far, by the dotted path of the LUT. */
export function lutUse({ system: { network } }: Simulation): Map<string, InputRange> {
  const ranges = new Map<string, InputRange>();
  const add = (path: string, lut: Lut | undefined): void => {
    if (lut && lut.usedFrom <= lut.usedTo) ranges.set(`parts.${path}`, [lut.usedFrom, lut.usedTo]);
  };
  for (const [name, { lut }] of network.converters) add(`${name}.lut`, lut);
  for (const [name, { voltageLut, currentLut }] of network.sources) {
    add(`${name}.vref.lut`, voltageLut);
    add(`${name}.iref.lut`, currentLut);
  }
  for (const [name, { ocv, resistanceOhms }] of network.batteries) {
    add(`${name}.ocv.lut`, ocv.lut);
    add(`${name}.resistance.lut`, resistanceOhms.lut);
  }
  return ranges;
}
