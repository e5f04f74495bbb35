import type { SoundDesign } from "../design/analyse";
import { formatQuantity, formatSetting } from "../design/format";
import { servedBy } from "../design/specs";
import { Time } from "../kernel/time";
import type { StepObserver } from "./integrator";
import type { Lut } from "./lut";
import { GAVE_OUT, emptyBattery, type Outage, type PowerModel, type Totals } from "./model";
import { PowerNetwork } from "./network";

/** The model that conserves energy. It goes from one event to the next in a single instant. */
export class PhysicalModel extends PowerNetwork implements PowerModel {
  readonly gauges = this.stores;
  private readonly mainBus: string;
  private readonly served: ReadonlyMap<string, string>;

  constructor(
    design: SoundDesign,
    private readonly now: Time,
  ) {
    super(design, now);
    this.mainBus = design.mainBus;
    this.served = servedBy(design.specs);
  }

  get unusedMj(): number {
    return this.integrator.unusedMj.value;
  }

  observe(observer: StepObserver): void {
    this.integrator.observer = observer;
  }

  advance(until: Time): number {
    const { now } = this;
    const cutShort = this.integrator.advance(until.secondsSince(now));
    if (cutShort < 0) {
      now.set(until);
      return 1;
    }
    if (now.add(Time.of(cutShort)).compare(until) > 0) now.set(until);
    return GAVE_OUT;
  }

  settle(): boolean {
    return this.integrator.settle();
  }

  show(): void {
    this.integrator.show();
  }

  outage(): Outage {
    const { emptyBattery: empty, point } = this.integrator;
    if (empty) return emptyBattery(empty.name);
    if (point.failure === "shortfall") {
      return { reason: "brown_out", message: "The loads need more than the sources give, and there is no storage." };
    }
    const store = [...this.stores.values()][point.failedStore]!;
    const { volts } = point.cells[point.failedStore]!;
    const fell = `fell to ${formatQuantity(volts, "voltage")}`;
    const cause = {
      cutoff: `${fell}, below its cutoff of ${formatSetting(store.cutoffVolts, "voltage")}`,
      dropout: `${fell}, too low for its linear converter`,
      overload: "cannot deliver the power that the loads need",
    }[point.failure!];
    return {
      reason: "brown_out",
      message: `"${store.name}" ${cause}, at ${formatQuantity(store.percent, "percent")} charge.`,
    };
  }

  totals(name: string): Totals {
    const { chargeMas, energyMj, peakMa, secondsByMode, energyMjByMode } = this.reading(name);
    const totals: Totals = { chargeMas: chargeMas.value, energyMj, peakMa };
    if (this.loads.has(name)) {
      totals.states = secondsByMode.map(({ value }, state) => ({
        seconds: value,
        energyMj: energyMjByMode[state]!.value,
      }));
    } else if (this.stores.has(name)) {
      totals.lossMj = this.stores.get(name)!.internalLossMj.value;
    } else if (this.converters.has(name)) {
      const other = this.served.get(name)!;
      const isSupplying = this.stores.has(other) || this.sources.has(other);
      if (isSupplying) this.addStarved(totals, this.converters.get(name)!.quiescentMa / this.supplyQuiescentMa);
      const difference = totals.energyMj - this.reading(other).energyMj;
      totals.lossMj = isSupplying ? 0 - difference : difference;
    } else if (name === this.mainBus) {
      this.addStarved(totals, -1);
    }
    return totals;
  }

  *luts(): Generator<[string, Lut | undefined]> {
    for (const [name, { lut }] of this.converters) yield [`${name}.lut`, lut];
    for (const [name, { voltageLut, currentLut }] of this.sources) {
      yield [`${name}.vref.lut`, voltageLut];
      yield [`${name}.iref.lut`, currentLut];
    }
    for (const { name, ocv, resistanceOhms } of this.batteries) {
      yield [`${name}.ocv.lut`, ocv.lut];
      yield [`${name}.resistance.lut`, resistanceOhms.lut];
    }
  }

  /** The meters count all quiescent current, even what a spent supercapacitor did not give. */
  private addStarved(totals: Totals, share: number): void {
    const { starvedMas, starvedMj } = this.integrator;
    if (starvedMas.value === 0) return;
    totals.chargeMas += share * starvedMas.value;
    totals.energyMj += share * starvedMj.value;
  }
}
