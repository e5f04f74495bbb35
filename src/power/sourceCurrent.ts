import type { Lut } from "./lut";

/** Below the first point the current runs straight to zero, and it is never negative. */
export function sourceCurrentMa(lut: Lut, sample: number): number {
  const share = lut.firstInput > 0 && sample < lut.firstInput ? Math.max(0, sample) / lut.firstInput : 1;
  return Math.max(0, lut.at(sample) * share);
}
