import type { Lut } from "./lut";
import type { Meter } from "./meter";
import type { PhysicalModel } from "./physicalModel";
import { Sum } from "./sums";
import { UnregulatedBus, type BusHistory } from "./unregulatedBus";

/** All that the physical model has added up or noted so far, so that it can be moved on or taken back as a whole. */
export class Books {
  /** The stores' charges come first. */
  readonly sums: readonly Sum[];
  private readonly seen: readonly Sum[];
  private readonly saved: readonly Sum[];
  private readonly meters: readonly Meter[];
  /** All but those of stores, which the integrator books at every step. */
  private readonly lazyMeters: readonly Meter[];
  private readonly luts: readonly Lut[];
  private readonly savedExtremes: Float64Array;
  private readonly bus: UnregulatedBus | undefined;
  private savedBus: BusHistory | undefined = undefined;

  constructor(private readonly power: PhysicalModel) {
    const { integrator, solver } = power;
    const stores = [...power.stores.values()];
    this.meters = [...power.meters.values()];
    this.lazyMeters = [...power.meters].flatMap(([name, meter]) => (power.stores.has(name) ? [] : meter));
    this.luts = [...power.luts()].flatMap(([, lut]) => lut ?? []);
    this.sums = [
      ...stores.map(({ soc }) => soc),
      ...stores.map(({ internalLossMj }) => internalLossMj),
      ...[integrator.unusedMj, integrator.starvedMas, integrator.starvedMj],
      ...this.meters.flatMap((meter) => [meter.chargeMas, ...meter.secondsByMode, ...meter.energyMjByMode]),
    ];
    this.seen = this.sums.map(() => new Sum());
    this.saved = this.sums.map(() => new Sum());
    this.savedExtremes = new Float64Array(this.meters.length + 2 * this.luts.length);
    this.bus = solver instanceof UnregulatedBus ? solver : undefined;
  }

  /** Gives how much each sum has grown since it was last taken or set. */
  takeGrowth(growth: Float64Array): void {
    const { sums, seen } = this;
    this.flush();
    for (let index = 0; index < sums.length; index++) growth[index] = seen[index]!.catchUp(sums[index]!);
  }

  save(): void {
    const { sums, saved, savedExtremes } = this;
    // The end of a slice does this too, and must make no difference.
    this.power.show();
    this.flush();
    for (let index = 0; index < sums.length; index++) saved[index]!.copy(sums[index]!);
    let at = 0;
    for (const meter of this.meters) savedExtremes[at++] = meter.peakMa;
    for (const lut of this.luts) {
      savedExtremes[at++] = lut.usedFrom;
      savedExtremes[at++] = lut.usedTo;
    }
    this.savedBus = this.bus?.history();
  }

  /** Sets the first `count` sums to their saved values plus `offsets`. */
  offset(offsets: Float64Array, count: number): void {
    const { sums, saved, seen } = this;
    for (let index = 0; index < count; index++) {
      const sum = sums[index]!;
      sum.copy(saved[index]!);
      sum.add(offsets[index]!);
      seen[index]!.copy(sum);
    }
  }

  add(terms: Float64Array): void {
    const { sums, seen } = this;
    for (let index = 0; index < sums.length; index++) {
      sums[index]!.add(terms[index]!);
      seen[index]!.copy(sums[index]!);
    }
  }

  restoreExtremes(): void {
    const { savedExtremes } = this;
    this.bus?.rewind(this.savedBus!);
    let at = 0;
    for (const meter of this.meters) meter.peakMa = savedExtremes[at++]!;
    for (const lut of this.luts) {
      lut.usedFrom = savedExtremes[at++]!;
      lut.usedTo = savedExtremes[at++]!;
    }
  }

  restore(): void {
    this.flush();
    this.restoreExtremes();
    this.offset(new Float64Array(this.sums.length), this.sums.length);
    this.power.integrator.emptyBattery = undefined;
  }

  private flush(): void {
    for (const meter of this.lazyMeters) meter.flush();
  }
}
