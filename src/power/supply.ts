import type { Source } from "./source";
import { SumTree } from "./sums";

/** What the sources give to the main bus, as a current plus a power. */
export class Supply {
  readonly currentsMa: SumTree;
  readonly powersMw: SumTree;
  private readonly sources: Source[] = [];
  private readonly sortedVolts = new Map<Source, number>();
  private isSorted = true;

  constructor(
    sources: number,
    private readonly busVref: number | undefined,
  ) {
    this.currentsMa = new SumTree(sources);
    this.powersMw = new SumTree(sources);
  }

  /** On an unregulated bus, the sources behind linear converters, highest voltage first. Its solver adds these. */
  get gated(): readonly Source[] {
    // Not at each update, since many sources tend to change in one instant.
    if (!this.isSorted) this.sources.sort((a, b) => b.volts - a.volts);
    this.isSorted = true;
    return this.sources;
  }

  update(slot: number, source: Source): void {
    if (!source.isGated) {
      this.powersMw.set(slot, source.deliveredMw);
    } else if (this.busVref !== undefined) {
      source.pass(source.volts >= this.busVref ? source.availableMa : 0);
      this.currentsMa.set(slot, source.meter.fixedMa);
    } else {
      if (this.sortedVolts.get(source) === source.volts) return;
      if (!this.sortedVolts.has(source)) this.sources.push(source);
      this.sortedVolts.set(source, source.volts);
      this.isSorted = false;
    }
  }
}
