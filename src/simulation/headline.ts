import { formatQuantity, plural, withoutRounding } from "../design/format";
import { hasSupervisor, specsIn, type Specs } from "../design/specs";
import type { Summary } from "./summary";

export interface Figure {
  label: string;
  value: string;
}

function poweredFigure({ parts, end }: Summary, supercap: string): Figure {
  const { powered_s = 0, restarts = 0 } = parts[supercap]!;
  const share = formatQuantity(end.time_s > 0 ? (100 * powered_s) / end.time_s : 0, "percent");
  return { label: "Time powered", value: `${share}, ${plural(restarts, "restart")}` };
}

function uptimeFigure({ uptime, outages }: Summary): Figure {
  return { label: "Time powered", value: `${formatQuantity(uptime, "percent")}, ${plural(outages, "outage")}` };
}

function lifeFigure(summary: Summary, specs: Specs): Figure {
  const { lifetime_s, lifetime_estimated, outages, uptime, end } = summary;
  const stores = specsIn(specs, "store");
  const goesOn = (outages > 0 || uptime < 100) && end.reason !== "battery_empty" && end.reason !== "brown_out";
  if (stores.every(([, spec]) => hasSupervisor(spec))) {
    if (stores.length > 0) return poweredFigure(summary, stores[0]![0]);
    return goesOn ? uptimeFigure(summary) : { label: "Battery life", value: "no battery" };
  }
  if (goesOn && (outages > 0 || uptime === 0)) return uptimeFigure(summary);
  if (summary.end.reason === "fault") return { label: "Battery life", value: "unknown" };
  if (lifetime_s === null) return { label: "Battery life", value: "not draining" };
  return {
    label: `Battery life${lifetime_estimated ? " (estimated)" : ""}`,
    value: formatQuantity(lifetime_s, "time"),
  };
}

/** The answer in four figures, for the app's strip and the command's report. */
export function headline(summary: Summary, specs: Specs, mainBus: string): Figure[] {
  // A run that ends at once has measured nothing, which is not a load of 0 A.
  if (summary.end.time_s === 0 && summary.end.reason !== "running") return [lifeFigure(summary, specs)];
  const bus = summary.parts[mainBus]!;
  const figures = [
    lifeFigure(summary, specs),
    { label: "Mean load", value: formatQuantity(bus.mean_mA, "current") },
    { label: "Peak load", value: formatQuantity(bus.peak_mA, "current") },
  ];
  const energyOf = (name: string): number => summary.parts[name]!.energy_mJ;
  const loads = specsIn(specs, "load").map(([name]) => name);
  const [biggest] = loads.sort((a, b) => energyOf(b) - energyOf(a));
  if (biggest === undefined || summary.energy_mJ.loads <= 0) return figures;
  const share = Math.round((100 * energyOf(biggest)) / summary.energy_mJ.loads);
  return [...figures, { label: "Biggest consumer", value: `${biggest}, ${share} %` }];
}

/** The energy balance: the first two rows come in, the next three go out. The messy model leaves a residual. */
export function energyRows({ energy_mJ }: Summary): Figure[] {
  const rows: [string, number][] = [
    ["Harvested", energy_mJ.harvested],
    ["From storage", energy_mJ.from_storage],
    ["Loads", energy_mJ.loads],
    ["Link losses", energy_mJ.losses],
    ["Unused", energy_mJ.unused],
  ];
  const flowMj = rows.reduce((sum, [, energy]) => sum + Math.abs(energy), 0);
  if (Math.abs(energy_mJ.residual) > 1e-6 * flowMj) rows.push(["Residual", energy_mJ.residual]);
  return rows.map(([label, energy]) => ({ label, value: formatQuantity(withoutRounding(energy, flowMj), "energy") }));
}
