import { describeProblem } from "../design/problems";
import { servedBy } from "../design/specs";
import type { Battery } from "../power/battery";
import type { Meter } from "../power/meter";
import { evaluateChecks, type CheckResult } from "./checks";
import type { EndReason, Simulation } from "./simulation";
import { runWarnings } from "./warnings";

export interface PartSummary {
  charge_mAh: number;
  energy_mJ: number;
  mean_mA: number;
  peak_mA: number;
  states?: Record<string, { time_s: number; energy_mJ: number }>;
  soc_end?: number;
  voltage_end?: number;
  /** What a converter loses, or a battery inside itself. */
  loss_mJ?: number;
}

export interface EnergyBalance {
  harvested: number;
  from_storage: number;
  loads: number;
  losses: number;
  unused: number;
  residual: number;
}

/** What `run --json` prints. docs/command-line.md explains each key. */
export interface Summary {
  /** The reason is `running` only in the summary of an unfinished run. */
  end: { time_s: number; reason: EndReason | "running"; message: string };
  lifetime_s: number | null;
  lifetime_estimated: boolean;
  parts: Record<string, PartSummary>;
  energy_mJ: EnergyBalance;
  events: number;
  console: string[];
  checks: CheckResult[];
  warnings: string[];
}

function summariseParts({ plan, system, now }: Simulation): Map<string, PartSummary> {
  const { network, machines } = system;
  const seconds = now.toSeconds();
  const served = servedBy(plan.specs);
  const parts = new Map<string, PartSummary>();
  for (const name of plan.specs.keys()) {
    if (!network.meters.has(name)) continue;
    const meter = network.reading(name);
    const part: PartSummary = {
      charge_mAh: meter.chargeMas.value / 3600,
      energy_mJ: meter.energyMj,
      mean_mA: seconds > 0 ? meter.chargeMas.value / seconds : 0,
      peak_mA: seconds > 0 ? meter.peakMa : 0,
    };
    const states = machines.get(name)?.states.map(({ name: state }, index) => {
      return [state, { time_s: meter.secondsByMode[index]!.value, energy_mJ: meter.energyMjByMode[index]!.value }];
    });
    if (states) part.states = Object.fromEntries(states);
    const battery = network.batteries.get(name);
    if (battery)
      Object.assign(part, { soc_end: battery.soc.value, voltage_end: meter.volts, loss_mJ: battery.internalLossMj });
    if (network.converters.has(name)) {
      const other = served.get(name)!;
      const difference = meter.energyMj - network.reading(other).energyMj;
      part.loss_mJ = network.batteries.has(other) || network.sources.has(other) ? 0 - difference : difference;
    }
    parts.set(name, part);
  }
  return parts;
}

function balance({ system: { network } }: Simulation, parts: Map<string, PartSummary>): EnergyBalance {
  const total = (group: Map<string, { meter: Meter }>, key: "energy_mJ" | "loss_mJ" = "energy_mJ"): number =>
    [...group.keys()].reduce((sum, name) => sum + parts.get(name)![key]!, 0);
  const harvested = total(network.sources);
  const from_storage = total(network.batteries);
  const loads = total(network.loads);
  const losses = total(network.converters, "loss_mJ");
  const unused = network.integrator.unusedMj.value;
  return {
    harvested,
    from_storage,
    loads,
    losses,
    unused,
    residual: harvested + from_storage - loads - losses - unused,
  };
}

function estimatedLife(battery: Battery, seconds: number): number {
  const drained = battery.socInit - battery.soc.high - battery.soc.low;
  return drained > 0 ? ((battery.socInit - battery.socEnd) * seconds) / drained : Infinity;
}

export function summarise(simulation: Simulation): Summary {
  const { plan, system, end } = simulation;
  const seconds = simulation.now.toSeconds();
  const parts = summariseParts(simulation);
  const gaveOut = end?.reason === "battery_empty" || end?.reason === "brown_out";
  const estimate = Math.min(
    ...[...system.network.batteries.values()].map((battery) => estimatedLife(battery, seconds)),
  );
  const isEstimated = !gaveOut && estimate < Infinity;
  const summary: Summary = {
    end: { time_s: seconds, reason: end?.reason ?? "running", message: end?.message ?? "" },
    lifetime_s: gaveOut ? seconds : isEstimated ? estimate : null,
    lifetime_estimated: isEstimated,
    parts: Object.fromEntries(parts),
    energy_mJ: balance(simulation, parts),
    events: system.kernel.eventCount,
    console: [],
    checks: [],
    warnings: [...plan.problems, ...runWarnings(simulation)].map(describeProblem),
  };
  return { ...summary, checks: evaluateChecks(plan.checks, summary) };
}
