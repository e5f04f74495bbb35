import type { SeriesSpec } from "../design/schema/data";
import type { LoadSpec } from "../design/kinds";
import { groupBy, specsOf } from "../design/specs";
import { UNPOWERED } from "../design/states";
import { Core } from "../devices/core";
import { FunctionalBus } from "../devices/functionalBus";
import { Sensor } from "../devices/sensor";
import { SeriesPlayer } from "../devices/seriesPlayer";
import type { StateMachine } from "../devices/stateMachine";
import type { PartReadings } from "../firmware/host";
import { Kernel } from "../kernel/kernel";
import { Signal } from "../kernel/signal";
import { MessyModel } from "../power/messy/messyModel";
import type { Load, PowerModel, Terminals } from "../power/model";
import { PhysicalModel } from "../power/physicalModel";
import type { Plan } from "./prepare";

/** A design's devices, joined to its power model. */
export class System {
  readonly kernel = new Kernel();
  readonly power: PowerModel;
  readonly sensors = new Map<string, Sensor>();
  readonly cores = new Map<string, Core>();
  readonly buses = new Map<string, FunctionalBus>();
  /** Of cores and sensors. */
  readonly machines = new Map<string, StateMachine>();
  private readonly loads: Load[];

  constructor(
    private readonly plan: Plan,
    fault: (message: string) => void,
  ) {
    const { kernel } = this;
    const { specs, memoryMap } = plan;
    this.power =
      plan.settings.model === "messy"
        ? new MessyModel(plan, plan.series, kernel.now)
        : new PhysicalModel(plan, kernel.now);
    this.loads = [...this.power.loads.values()];
    for (const [name, spec] of specsOf(specs, "sensor")) {
      const sensor = new Sensor(kernel, name, spec);
      this.sensors.set(name, sensor);
      this.connectLoad(name, spec, sensor.machine);
    }
    const segmentsOn = groupBy(memoryMap, ({ bus }) => bus);
    for (const [name, { base }] of specsOf(specs, "functional_bus")) {
      const segments = segmentsOn.get(name) ?? [];
      this.buses.set(name, new FunctionalBus(kernel, { base, segments }, this.sensors, fault));
    }
    for (const [name, spec] of specsOf(specs, "core")) {
      const core = new Core(kernel, name, spec, this.buses.get(spec.bus!));
      this.cores.set(name, core);
      this.connectLoad(name, spec, core.machine, core);
    }
    for (const [name, spec] of specsOf(specs, "source")) {
      const source = this.power.sources.get(name);
      if (!source) continue;
      const voltage = this.play(name, "vref", spec.vref);
      const current = this.play(name, "iref", spec.iref);
      follow([voltage, current], () => source.set(voltage.value, current.value));
    }
  }

  /** Stops the devices and, through `stopPrograms`, what drives them. */
  powerDown(stopPrograms: () => void): void {
    // First, or a core that stops would hand the bus to one that waits.
    for (const bus of this.buses.values()) bus.dropAll();
    stopPrograms();
    for (const machine of this.machines.values()) machine.enter(machine.indexOf(UNPOWERED));
  }

  powerUp(): void {
    for (const sensor of this.sensors.values()) sensor.restart();
    for (const core of this.cores.values()) core.reset();
    // As at the run's start, programs find these states and are not told of them as changes.
    this.kernel.updateEarly();
  }

  loadsEnergyMj(): number {
    const { loads } = this;
    let energyMj = 0;
    for (let index = 0; index < loads.length; index++) energyMj += loads[index]!.energySoFarMj();
    return energyMj;
  }

  readingsOf(part: string): PartReadings | undefined {
    const { power, kernel } = this;
    const meter = power.meters.get(part);
    if (!meter) return undefined;
    // Firmware reads in the middle of an instant, before the model has been solved for it.
    const fresh = (): Terminals => {
      kernel.updateEarly();
      power.settle();
      power.show();
      return meter;
    };
    return {
      get volts() {
        return fresh().volts;
      },
      get currentMa() {
        return fresh().currentMa;
      },
      get chargeMah() {
        return power.totals(part).chargeMas / 3600;
      },
      get soc() {
        return power.gauges.get(part)?.percent;
      },
    };
  }

  /** A load's power half: it turns the state, or the profile, into a current. */
  private connectLoad(name: string, spec: LoadSpec, machine: StateMachine, core?: Core): void {
    this.machines.set(name, machine);
    const branch = this.power.loads.get(name)!;
    const { state, states } = machine;
    if (spec.profile) {
      const profile = this.play(name, "profile", spec.profile);
      const unpowered = this.power.powerSwitch ? machine.indexOf(UNPOWERED) : -1;
      follow([state, profile], () => branch.draw(state.value === unpowered ? 0 : profile.value, state.value));
    } else {
      const currentsMa = Float64Array.from(states, ({ currentMa }) => currentMa);
      core?.speed.onChange((speed) => (currentsMa[core.activeState] = states[core.activeState]!.currentMa * speed));
      follow(core ? [state, core.speed] : [state], () => branch.draw(currentsMa[state.value]!, state.value));
    }
  }

  private play(part: string, key: string, value: number | SeriesSpec): Signal<number> {
    if (typeof value === "number") return new Signal(this.kernel, value);
    return new SeriesPlayer(this.kernel, this.plan.series.get(`parts.${part}.${key}`)!, value.at_end).sample;
  }
}

/** Calls `apply` now and whenever one of the signals changes. */
function follow(signals: Signal<number>[], apply: () => void): void {
  for (const signal of signals) signal.onChange(apply);
  apply();
}
