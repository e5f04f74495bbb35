import { describeProblem } from "../design/problems";
import type { PartKind } from "../design/kinds";
import { specsOf } from "../design/specs";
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
  /** In a design with a supercapacitor, of it and of each load: how often the power came on after time 0. */
  restarts?: number;
  /** Of a supercapacitor: how long the loads had power. */
  powered_s?: number;
  /** What a converter loses, or a battery or supercapacitor inside itself. */
  loss_mJ?: number;
  /** What a core's ELF program has executed. */
  instructions?: number;
  /** What a core's program gave when it finished. */
  exit_code?: number;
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
  /** The design's, and then the scripts' assertions. */
  checks: CheckResult[];
  warnings: string[];
}

function summariseParts({ plan, system, now, programs }: Simulation): Map<string, PartSummary> {
  const { power, machines } = system;
  const seconds = now.toSeconds();
  const parts = new Map<string, PartSummary>();
  for (const [name, { kind }] of plan.specs) {
    const meter = power.meters.get(name);
    if (!meter) continue;
    const { chargeMas, energyMj, peakMa, states, lossMj } = power.totals(name);
    const part: PartSummary = {
      charge_mAh: chargeMas / 3600,
      energy_mJ: energyMj,
      mean_mA: seconds > 0 ? chargeMas / seconds : 0,
      peak_mA: seconds > 0 ? peakMa : 0,
    };
    const stateEntries = states?.map((state, index) => {
      return [machines.get(name)!.states[index]!.name, { time_s: state.seconds, energy_mJ: state.energyMj }];
    });
    if (stateEntries) part.states = Object.fromEntries(stateEntries);
    const gauge = power.gauges.get(name);
    if (gauge) Object.assign(part, { soc_end: gauge.percent, voltage_end: meter.volts });
    const isSupercap = kind === "supercap";
    if (power.powerSwitch && (states || isSupercap)) part.restarts = power.powerSwitch.restarts;
    if (isSupercap) part.powered_s = power.powerSwitch!.onSeconds;
    if (lossMj !== undefined) part.loss_mJ = lossMj;
    if (programs.cpus.has(name)) part.instructions = programs.cpus.get(name)!.instructions;
    if (programs.exitCodes.has(name)) part.exit_code = programs.exitCodes.get(name);
    parts.set(name, part);
  }
  return parts;
}

function balance({ plan, system }: Simulation, parts: Map<string, PartSummary>): EnergyBalance {
  const total = (key: "energy_mJ" | "loss_mJ", ...kinds: PartKind[]): number =>
    specsOf(plan.specs, ...kinds).reduce((sum, [name]) => sum + parts.get(name)![key]!, 0);
  const harvested = total("energy_mJ", "source");
  const from_storage = total("energy_mJ", "battery", "supercap");
  const loads = total("energy_mJ", "core", "sensor");
  const losses = total("loss_mJ", "converter");
  const unused = system.power.unusedMj;
  return {
    harvested,
    from_storage,
    loads,
    losses,
    unused,
    residual: harvested + from_storage - loads - losses - unused,
  };
}

/** When the first battery would be empty at its mean drain so far. */
function estimatedLife({ plan, system, now }: Simulation): number {
  const lives = specsOf(plan.specs, "battery").map(([name, { soc_init, soc_end }]) => {
    const { drainedPercent } = system.power.gauges.get(name)!;
    return drainedPercent > 0 ? ((soc_init - soc_end) * now.toSeconds()) / drainedPercent : Infinity;
  });
  return Math.min(...lives);
}

export function summarise(simulation: Simulation): Summary {
  const { plan, system, end, programs } = simulation;
  const seconds = simulation.now.toSeconds();
  const parts = summariseParts(simulation);
  const gaveOut = end?.reason === "battery_empty" || end?.reason === "brown_out";
  const estimate = estimatedLife(simulation);
  const isEstimated = !gaveOut && estimate < Infinity;
  const summary: Summary = {
    end: { time_s: seconds, reason: end?.reason ?? "running", message: end?.message ?? "" },
    lifetime_s: gaveOut ? seconds : isEstimated ? estimate : null,
    lifetime_estimated: isEstimated,
    parts: Object.fromEntries(parts),
    energy_mJ: balance(simulation, parts),
    events: system.kernel.eventCount,
    console: programs.console.lines().map(({ text }) => text),
    checks: [],
    warnings: [...plan.problems, ...runWarnings(simulation)].map(describeProblem),
  };
  const asserted = [...programs.assertions.values()].map(({ name, passed }) => ({ name, passed, value: passed }));
  return { ...summary, checks: [...evaluateChecks(plan.checks, summary), ...asserted] };
}
