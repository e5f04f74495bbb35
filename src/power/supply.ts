import type { Source } from "./source";
import { SumTree } from "./sums";

/** What the sources give to the main bus, as a current plus a power. */
export class Supply {
  readonly currentsMa: SumTree;
  readonly powersMw: SumTree;
  /** On an unregulated bus, the sources behind linear converters, highest voltage first. Its solver adds these. */
  readonly gated: Source[] = [];

  constructor(
    sources: number,
    private readonly busVref: number | undefined,
  ) {
    this.currentsMa = new SumTree(sources);
    this.powersMw = new SumTree(sources);
  }

  update(slot: number, source: Source): void {
    if (!source.isGated) {
      this.powersMw.set(slot, source.deliveredMw);
    } else if (this.busVref !== undefined) {
      source.pass(source.volts >= this.busVref ? source.availableMa : 0);
      this.currentsMa.set(slot, source.meter.fixedMa);
    } else {
      if (!this.gated.includes(source)) this.gated.push(source);
      this.gated.sort((a, b) => b.volts - a.volts);
    }
  }
}
