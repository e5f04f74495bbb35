import { servedBy, specsIn, type Specs } from "../../design/specs";
import { hasRole } from "../../design/kinds";
import type { Summary } from "../../simulation/summary";

export interface Station {
  label: string;
  /** The part that it belongs to. */
  part?: string;
  role?: "load" | "state";
}

export interface Flow {
  from: Station;
  to: Station;
  energyMj: number;
}

/** Below this share of all energy, a flow is rounding. */
const ROUNDING = 1e-9;

/** From sources and batteries, through links and buses, to each load's states. What goes into a station comes out. */
export function flowsOf({ parts, energy_mJ }: Summary, specs: Specs): Flow[] {
  const stations = new Map(
    [...specs].map(([part, spec]): [string, Station] => [
      part,
      { label: part, part, role: hasRole(spec, "load") ? "load" : undefined },
    ]),
  );
  const [losses, created] = [{ label: "Link losses" }, { label: "Created by the model" }];
  const least = ROUNDING * (energy_mJ.harvested + Math.abs(energy_mJ.from_storage));
  const flows: Flow[] = [];
  const add = (from: Station, to: Station, energyMj: number): void => {
    if (Math.abs(energyMj) > least)
      flows.push(energyMj > 0 ? { from, to, energyMj } : { from: to, to: from, energyMj: -energyMj });
  };
  const served = servedBy(specs);
  const supplies = (name: string): boolean => hasRole(specs.get(served.get(name) ?? name), "store", "source", "buffer");
  for (const [name, spec] of specs) {
    if (hasRole(spec, "data_bus") || spec.power === undefined) continue;
    const [station, { energy_mJ: energyMj, loss_mJ = 0, states = {} }] = [stations.get(name)!, parts[name]!];
    add(stations.get(spec.power)!, station, supplies(name) ? -energyMj : energyMj);
    if (hasRole(spec, "link")) add(station, loss_mJ > 0 ? losses : created, loss_mJ);
    for (const [state, each] of Object.entries(states))
      add(station, { label: `${name}: ${state}`, part: name, role: "state" }, each.energy_mJ);
  }
  const [main] = specsIn(specs, "bus").find(([, bus]) => bus.power === undefined)!;
  add(stations.get(main)!, { label: "Unused surplus" }, energy_mJ.unused);
  return flows;
}
