import { InputError, quote, suggest } from "../design/problems";
import type { PartKind } from "../design/schema/parts";
import type { Specs } from "../design/specs";
import type { Simulation } from "./simulation";

export type Measure = "current" | "voltage" | "power" | "state" | "soc";

/** Reads one signal, such as `cell.soc`. */
export interface Probe {
  signal: string;
  read(): number;
  /** For a state: the names that `read` indexes. */
  states?: string[];
}

function measuresOf(kind: PartKind): Measure[] {
  if (kind === "functional_bus") return [];
  const extra: Measure[] = kind === "battery" ? ["soc"] : kind === "core" || kind === "sensor" ? ["state"] : [];
  return ["current", "voltage", "power", ...extra];
}

export function splitSignal(signal: string): [part: string, measure: Measure] {
  const dot = signal.lastIndexOf(".");
  return [signal.slice(0, Math.max(dot, 0)), signal.slice(dot + 1) as Measure];
}

export function allSignals(specs: Specs): string[] {
  return [...specs].flatMap(([name, { kind }]) => measuresOf(kind).map((measure) => `${name}.${measure}`));
}

/** The current of every load, source and battery, and each battery's voltage and charge. */
export function defaultSignals(specs: Specs): string[] {
  return [...specs].flatMap(([name, { kind }]) => {
    if (kind === "battery") return [`${name}.current`, `${name}.voltage`, `${name}.soc`];
    return kind === "core" || kind === "sensor" || kind === "source" ? [`${name}.current`] : [];
  });
}

export function probe({ plan, system }: Simulation, signal: string): Probe {
  const [part, measure] = splitSignal(signal);
  const kind = plan.specs.get(part)?.kind;
  if (!kind || !measuresOf(kind).includes(measure)) {
    throw InputError.of(`There is no signal ${quote(signal)}.${suggest(signal, allSignals(plan.specs))}`);
  }
  const meter = system.network.meters.get(part)!;
  const battery = system.network.batteries.get(part);
  const readers: Record<Measure, () => number> = {
    current: () => meter.currentMa,
    voltage: () => meter.volts,
    power: () => meter.currentMa * meter.volts,
    state: () => meter.mode,
    soc: () => battery!.soc.value,
  };
  const states = measure === "state" ? system.machines.get(part)!.states.map((state) => state.name) : undefined;
  return { signal, read: readers[measure], states };
}
