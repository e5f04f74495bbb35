import type { Terminals, Totals } from "../model";

/**
 * A part's values in the present step, and their sums over the steps so far.
 * Steps hand numbers on through such fields: a number passed to a call that is not inlined would be allocated.
 */
export class Tally implements Terminals {
  currentMa = 0;
  volts = 0;
  protected currentSumMa = 0;
  protected powerSumMw = 0;
  protected peakMa = -Infinity;

  constructor(protected readonly stepSeconds: number) {}

  /** Counts the present values for the length of one step. */
  book(): void {
    const { currentMa } = this;
    this.currentSumMa += currentMa;
    this.powerSumMw += currentMa * this.volts;
    if (currentMa > this.peakMa) this.peakMa = currentMa;
  }

  totals(): Totals {
    return {
      chargeMas: this.currentSumMa * this.stepSeconds,
      energyMj: this.powerSumMw * this.stepSeconds,
      peakMa: this.peakMa === -Infinity ? 0 : this.peakMa,
    };
  }
}
