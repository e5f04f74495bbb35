import type { SoundDesign } from "../design/analyse";
import { specOf, specsOf, supplyOf, type Specs } from "../design/specs";
import { statesOf } from "../design/states";
import type { Time } from "../kernel/time";
import { Battery } from "./battery";
import { Branch, Rail } from "./consumers";
import { Converter } from "./converter";
import { Integrator } from "./integrator";
import { BusClock, Meter } from "./meter";
import { PowerSwitch } from "./powerSwitch";
import { RegulatedBus } from "./regulatedBus";
import { Source } from "./source";
import type { Store } from "./store";
import { Supercap } from "./supercap";
import { Supply } from "./supply";
import { UnregulatedBus } from "./unregulatedBus";

/** The power tree of a design, under the physical model. */
export class PowerNetwork {
  readonly meters = new Map<string, Meter>();
  /** Cores and sensors. */
  readonly loads = new Map<string, Branch>();
  readonly sources = new Map<string, Source>();
  /** Batteries and supercapacitors. */
  readonly stores = new Map<string, Store>();
  /** Only with a supercapacitor. */
  readonly powerSwitch: PowerSwitch | undefined;
  readonly converters = new Map<string, Converter>();
  readonly solver: RegulatedBus | UnregulatedBus;
  readonly integrator: Integrator;

  /** Of the converters of sources and stores. */
  protected supplyQuiescentMa = 0;
  private readonly clock: BusClock;
  private readonly specs: Specs;
  /** For each power bus, the parts that hang on it, straight or through a converter. */
  private readonly partsOn = new Map<string, string[]>();
  private readonly branches: Branch[] = [];

  constructor({ specs, mainBus }: SoundDesign, now: Time) {
    this.specs = specs;
    this.clock = new BusClock(specOf(specs, mainBus, "power_bus")!.vref !== undefined);
    for (const [name, spec] of specsOf(specs, "converter")) this.converters.set(name, new Converter(spec, this.clock));
    for (const [name, { meter }] of this.converters) this.meters.set(name, meter);
    for (const [name] of specsOf(specs, "power_bus")) this.partsOn.set(name, []);
    for (const [name, spec] of specsOf(specs, "core", "sensor", "power_bus", "battery", "supercap", "source")) {
      if (name !== mainBus) this.partsOn.get(supplyOf(specs, spec)!.railName)!.push(name);
    }

    const main = this.addRail(mainBus);
    this.clock.volts = main.vref ?? 1;
    const supply = new Supply(specsOf(specs, "source").length, main.vref);
    this.addSuppliers(main, supply);
    const stores = [...this.stores.values()];
    const supercaps = stores.filter((store) => store instanceof Supercap);
    this.powerSwitch = supercaps.length > 0 ? new PowerSwitch(supercaps, main, now) : undefined;
    this.solver =
      main.vref === undefined
        ? new UnregulatedBus(main, supply, stores[0]!, this.branches)
        : new RegulatedBus(main.vref, main, supply, stores);
    this.integrator = new Integrator(this.solver, stores, this.clock, this.powerSwitch);
  }

  get batteries(): Battery[] {
    return [...this.stores.values()].filter((store) => store instanceof Battery);
  }

  /** A part's totals up to now. The integrator books a store's at every step. */
  reading(name: string): Meter {
    const meter = this.meters.get(name)!;
    return this.stores.has(name) ? meter : meter.reading();
  }

  private addMeter(name: string, modes?: number): Meter {
    const meter = new Meter(this.clock, modes);
    this.meters.set(name, meter);
    return meter;
  }

  private addRail(railName: string): Rail {
    const names = this.partsOn.get(railName)!;
    const rail = new Rail(this.addMeter(railName), specOf(this.specs, railName, "power_bus")!.vref, names.length);
    for (const name of names) {
      const spec = this.specs.get(name)!;
      if (spec.kind !== "core" && spec.kind !== "sensor" && spec.kind !== "power_bus") continue;
      const further = spec.kind === "power_bus" ? this.addRail(name) : undefined;
      const meter = spec.kind === "power_bus" ? further!.meter : this.addMeter(name, statesOf(spec).length);
      const branch = new Branch(name, meter, spec.vref, rail, this.converters.get(spec.power!), further);
      this.branches.push(branch);
      if (!further) this.loads.set(name, branch);
    }
    return rail;
  }

  private addSuppliers(main: Rail, supply: Supply): void {
    for (const [name, spec] of specsOf(this.specs, "battery", "supercap", "source")) {
      const converter = this.converters.get(spec.power!);
      if (converter) {
        this.supplyQuiescentMa += converter.quiescentMa;
        main.take(main.newSlot(), converter.quiescentMa, 0);
        main.meterVoltage(converter.meter, 1);
        converter.meter.setCurrent(0 - converter.quiescentMa, 0);
      }
      const meter = this.addMeter(name);
      const slot = this.sources.size;
      if (spec.kind === "battery") this.stores.set(name, new Battery(name, spec, meter, converter));
      else if (spec.kind === "supercap") this.stores.set(name, new Supercap(name, spec, meter, converter));
      else this.sources.set(name, new Source(spec, meter, converter, (source) => supply.update(slot, source)));
    }
  }
}
