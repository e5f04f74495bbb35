import { KINDS } from "../design/kinds";
import type { Measure, Role } from "../design/kinds/kind";
import { InputError, quote, suggest } from "../design/problems";
import { specsOf, type Specs } from "../design/specs";
import type { BusLines } from "../devices/functionalBus";
import type { Terminals } from "../power/model";
import type { Simulation } from "./simulation";

/** Reads one signal, such as `cell.soc`. */
export interface Probe {
  signal: string;
  read: () => number;
  /** For a current, voltage or power: where `read` gets it. */
  meter?: Terminals;
  measure?: Measure;
  /** For a state: the names that `read` indexes. */
  states?: string[];
  /** For a line of a functional bus: its width. */
  bits?: number;
}

const BUS_LINE_BITS: Readonly<Record<keyof BusLines, number>> = {
  busy: 1,
  address: 32,
  size: 32,
  direction: 1,
  data: 32,
  count: 64,
};

export function splitSignal(signal: string): [part: string, measure: Measure] {
  const dot = signal.lastIndexOf(".");
  return [signal.slice(0, Math.max(dot, 0)), signal.slice(dot + 1) as Measure];
}

export function allSignals(specs: Specs): string[] {
  return [...specs].flatMap(([name, { kind }]) => KINDS[kind].signals.map((measure) => `${name}.${measure}`));
}

/** The lines of every functional bus, such as `io.address`. */
export function busSignals(specs: Specs): string[] {
  return specsOf(specs, "functional_bus").flatMap(([name]) =>
    Object.keys(BUS_LINE_BITS).map((line) => `${name}.${line}`),
  );
}

const DEFAULT_MEASURES: Partial<Record<Role, Measure[]>> = {
  load: ["current"],
  source: ["current"],
  store: ["current", "voltage", "soc"],
  buffer: ["current", "voltage"],
};

/** The current of every load, source, store and capacitor, the voltage of the last two, and each store's charge. */
export function defaultSignals(specs: Specs): string[] {
  return [...specs].flatMap(
    ([name, { kind }]) => DEFAULT_MEASURES[KINDS[kind].role]?.map((each) => `${name}.${each}`) ?? [],
  );
}

export function probe({ plan, system }: Simulation, signal: string): Probe {
  const [part, measure] = splitSignal(signal);
  const kind = plan.specs.get(part)?.kind;
  const lines = system.buses.get(part)?.lines;
  if (lines && Object.hasOwn(BUS_LINE_BITS, measure)) {
    const line = measure as keyof BusLines;
    return { signal, read: () => lines[line], bits: BUS_LINE_BITS[line] };
  }
  if (!kind || !KINDS[kind].signals.includes(measure)) {
    const known = [...allSignals(plan.specs), ...busSignals(plan.specs)];
    throw InputError.of(`There is no signal ${quote(signal)}.${suggest(signal, known)}`);
  }
  const meter = system.power.meters.get(part)!;
  const gauge = system.power.gauges.get(part);
  const machine = system.machines.get(part);
  const readers: Record<Measure, () => number> = {
    current: () => meter.currentMa,
    voltage: () => meter.volts,
    power: () => meter.currentMa * meter.volts,
    state: () => machine!.state.value,
    soc: () => gauge!.tracedPercent,
  };
  const states = measure === "state" ? machine!.states.map((state) => state.name) : undefined;
  return { signal, read: readers[measure], states, measure, meter: states || measure === "soc" ? undefined : meter };
}
