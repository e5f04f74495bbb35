import { overloadWarning, supplyWarning } from "../design/ratings";
import { formatQuantity, formatSetting, plural } from "../design/format";
import { warning, type Problem } from "../design/problems";
import type { PartSpec } from "../design/kinds";
import { specsOf, supplyOf } from "../design/specs";
import type { Lut } from "../power/lut";
import { MessyModel } from "../power/messy/messyModel";
import { OUTSIDE_LUT, WITHIN_LUT, type Meter } from "../power/meter";
import { PhysicalModel } from "../power/physicalModel";
import { UnregulatedBus } from "../power/unregulatedBus";
import type { Plan } from "./prepare";
import type { Simulation } from "./simulation";

const TOLERATED_SHARE = 0.1;

function lutWarning(name: string, meter: Meter, luts: Record<string, Lut | undefined>): Problem | undefined {
  const outside = Math.abs(meter.energyMjByMode[OUTSIDE_LUT]!.value);
  const share = outside / (outside + Math.abs(meter.energyMjByMode[WITHIN_LUT]!.value));
  const [key, lut] = Object.entries(luts).find(([, each]) => each) ?? [];
  if (!(share > TOLERATED_SHARE) || !lut) return undefined;
  const message = `${Math.round(share * 100)} % of the energy of "${name}" flowed far outside its LUT, which covers ${lut.firstInput} to ${lut.lastInput}. The end values were used; add points for a surer result.`;
  return warning(["parts", name, key!], message);
}

function* lutWarnings(network: PhysicalModel): Generator<Problem | undefined> {
  for (const [name, { lut }] of network.converters) yield lutWarning(name, network.reading(name), { lut });
  for (const [name, { currentLut, voltageLut }] of network.sources) {
    yield lutWarning(name, network.reading(name), { iref: currentLut, vref: voltageLut });
  }
  for (const { name, ocv, resistanceOhms } of network.batteries) {
    yield lutWarning(name, network.reading(name), { ocv: ocv.lut, resistance: resistanceOhms.lut });
  }
}

/** The voltages that a source or store has put on its converter. A store's are those at the start and now. */
function suppliedVolts(name: string, spec: PartSpec, { sources, stores }: PhysicalModel): [number, number] {
  const source = sources.get(name);
  if (source) return [source.lowestVolts, source.highestVolts];
  const store = stores.get(name)!;
  const start = spec.kind === "battery" ? store.ocvAt(spec.soc_init) : (spec as PartSpec<"supercap">).v_init;
  const ends = [start, store.ocvAt(store.soc.value)];
  return [Math.max(Math.min(...ends), spec.kind === "supercap" ? spec.v_off : 0), Math.max(...ends)];
}

function* voltageWarnings(plan: Plan, model: PhysicalModel): Generator<Problem | undefined> {
  const fedBySupplier = new Set<string>();
  for (const [name, spec] of specsOf(plan.specs, "battery", "supercap", "source")) {
    const { converter, linkName: converterName } = supplyOf(plan.specs, spec) ?? {};
    if (!converter) continue;
    fedBySupplier.add(converterName!);
    yield supplyWarning(converterName!, converter, ...suppliedVolts(name, spec, model));
  }
  const { solver } = model;
  if (!(solver instanceof UnregulatedBus)) return;
  for (const { name, vref } of solver.droppedOut) {
    const message = `"${name}" dropped below its ${formatSetting(vref!, "voltage")}: the bus fell to ${formatQuantity(solver.lowestVolts, "voltage")}, and a linear converter cannot step up.`;
    yield warning(["parts", name, "vref"], message);
  }
  for (const [name, spec] of specsOf(plan.specs, "core", "sensor", "converter")) {
    if (spec.power === plan.mainBus && !fedBySupplier.has(name))
      yield supplyWarning(name, spec, solver.lowestVolts, solver.highestVolts);
  }
}

function* messyWarnings({ converters }: MessyModel): Generator<Problem> {
  for (const [name, { createsEnergy, createdMj, undefinedSteps }] of converters) {
    if (createsEnergy) {
      const message = `In the messy model "${name}" gave out ${formatQuantity(createdMj, "energy")} more than it took in.`;
      yield warning(["parts", name, "out_dir"], message);
    }
    if (undefinedSteps > 0) {
      const message = `MESSY's formula for "${name}" divides by zero in ${plural(undefinedSteps, "step")}. Its output was taken as 0 there.`;
      yield warning(["parts", name], message);
    }
  }
}

function* findWarnings({ plan, system: { power } }: Simulation): Generator<Problem | undefined> {
  if (power instanceof PhysicalModel) yield* lutWarnings(power);
  for (const [name, spec] of specsOf(plan.specs, "core", "sensor", "power_bus", "battery", "supercap", "source")) {
    const { converter, linkName: converterName } = supplyOf(plan.specs, spec) ?? {};
    if (converter) yield overloadWarning(converterName!, converter, power.totals(name).peakMa);
  }
  if (power instanceof PhysicalModel) yield* voltageWarnings(plan, power);
  if (power instanceof MessyModel) yield* messyWarnings(power);
}

/** What the run so far has shown, beyond the design's own problems. */
export function runWarnings(simulation: Simulation): Problem[] {
  const known = new Set(simulation.plan.problems.map((problem) => problem.path.join()));
  const found = [...findWarnings(simulation)].filter((problem) => problem !== undefined);
  return [...simulation.programs.warnings, ...found.filter((problem) => !known.has(problem.path.join()))];
}
