import { formatQuantity, formatSetting } from "../design/format";
import { hasRole } from "../design/kinds";
import { warning, type Problem } from "../design/problems";
import { supplyWarning } from "../design/ratings";
import { servedBy, specsIn, supplyOf } from "../design/specs";
import type { Element } from "../power/physical/element";
import { OUTSIDE_LUT, REFUSING_CHARGE, WITHIN_LUT } from "../power/physical/meter";
import type { PhysicalModel } from "../power/physical/physicalModel";
import { Range } from "../power/physical/range";
import { RegulatedFeed } from "../power/physical/regulatedFeed";
import { Store } from "../power/physical/store";
import type { Plan } from "./plan";

const TOLERATED_SHARE = 0.1;
/** A capacitor beside a primary cell may push this share of the cell's energy back, as the temperature moves. */
const TOLERATED_REFUSAL = 1e-3;
const ROUNDING_VOLTS = 1e-9;

function energiesByMode({ meter }: Element): number[] {
  return meter.reading().energyMjByMode.map(({ value }) => Math.abs(value));
}

function lutWarning(element: Element): Problem | undefined {
  const { name, luts } = element;
  const [path, lut] = Object.entries(luts).find(([, each]) => each) ?? [];
  if (!lut) return undefined;
  const energiesMj = energiesByMode(element);
  const share = energiesMj[OUTSIDE_LUT]! / (energiesMj[OUTSIDE_LUT]! + energiesMj[WITHIN_LUT]!);
  if (!(share > TOLERATED_SHARE)) return undefined;
  const message = `${Math.round(share * 100)} % of the energy of "${name}" flowed far outside its LUT, which covers ${lut.firstInput} to ${lut.lastInput}. The end values were used; add points for a surer result.`;
  return warning(["parts", name, path!.split(".")[0]!], message);
}

export function* lutWarnings({ specs }: Plan, { circuit }: PhysicalModel): Generator<Problem | undefined> {
  for (const role of ["link", "source", "store"] as const)
    for (const [name] of specsIn(specs, role)) yield lutWarning(circuit.elements.get(name)!);
}

/** The voltages that a source or store has put on its link. */
function suppliedVolts(element: Element, leastVolts: number, { circuit }: PhysicalModel): Range {
  if (!(element instanceof Store))
    return circuit.harvestBranches.find(({ harvester }) => harvester === element)!.workingVolts;
  const range = new Range().copy(element.meter.voltages);
  range.note(element.meter.volts);
  range.lowest = Math.max(range.lowest, leastVolts);
  return range;
}

function* supplierWarnings({ specs }: Plan, model: PhysicalModel): Generator<Problem | undefined> {
  const { elements, regulated } = model.circuit;
  for (const [name, spec] of specsIn(specs, "store", "source")) {
    const element = elements.get(name)!;
    const { link, linkName, converter } = supplyOf(specs, spec)!;
    if (link && "type" in link) {
      // Below its supervisor's threshold a store feeds no load.
      const { lowest, highest } = suppliedVolts(element, "v_off" in spec ? spec.v_off : 0, model);
      yield supplyWarning(linkName!, link, lowest, highest);
      const busVolts = regulated?.volts ?? model.circuit.main.meter.voltages.highest;
      if (converter?.type === "switching" && converter.topology === "boost" && highest > busVolts + ROUNDING_VOLTS) {
        const message = `The boost "${linkName}" gets ${formatQuantity(highest, "voltage")}, above its bus. It is simulated as if it could step down; a real one would pass that voltage on.`;
        yield warning(["parts", linkName!, "topology"], message);
      }
    }
    if (!(element instanceof Store)) continue;
    const energiesMj = energiesByMode(element);
    const refusedMj = energiesMj[REFUSING_CHARGE]!;
    if (refusedMj > TOLERATED_REFUSAL * (energiesMj[WITHIN_LUT]! + energiesMj[OUTSIDE_LUT]!) + 1e-9) {
      const message = `"${name}" is not rechargeable, but ${formatQuantity(refusedMj, "energy")} flowed into it, which added no charge and would harm a real cell. Put a diode before it.`;
      yield warning(["parts", name, "rechargeable"], message);
    }
  }
}

function* dropoutWarnings({ specs }: Plan, converters: RegulatedFeed[]): Generator<Problem> {
  const served = servedBy(specs);
  for (const converter of converters.toSorted((a, b) => b.setVolts - a.setVolts)) {
    const { link, input, setVolts } = converter;
    const { regulator, dropVolts } = link.law;
    const { lowest } = input.supplyOf(converter);
    if (regulator!.canStepUp || lowest - dropVolts >= setVolts - ROUNDING_VOLTS) continue;
    const name = served.get(link.name)!;
    const needs = dropVolts > 0 ? `needs ${formatSetting(dropVolts, "voltage")} more than it gives` : "cannot step up";
    const message = `"${name}" dropped below its ${formatSetting(setVolts, "voltage")}: the bus fell to ${formatQuantity(lowest, "voltage")}, and a ${regulator!.isLinear ? "linear" : "buck"} converter ${needs}.`;
    yield warning(["parts", name, "vref"], message);
  }
}

function* consumerWarnings(
  { specs }: Plan,
  model: PhysicalModel,
  converters: RegulatedFeed[],
): Generator<Problem | undefined> {
  const byName = new Map(converters.map((converter) => [converter.link.name, converter]));
  for (const [name, spec] of specsIn(specs, "load", "link")) {
    const [watch, converter] = [model.loads.get(name)?.watch, byName.get(name)];
    const range = watch ? watch.rail.supplyOf(watch) : converter?.input.supplyOf(converter);
    if (range && (hasRole(spec, "load") || "type" in spec))
      yield supplyWarning(name, spec, range.lowest, range.highest);
  }
}

/** More went unused than all harvesters made, so a store has been drained into one that is full. */
function spillWarning({ circuit, unusedMj }: PhysicalModel): Problem | undefined {
  const harvestedMj = circuit.harvestBranches.reduce(
    (sum, { harvester }) => sum + Math.max(0, harvester.meter.reading().energyMj),
    0,
  );
  const full = circuit.storeBranches.find(({ hasSpilt }) => hasSpilt)?.store;
  const givers = circuit.storeBranches.filter(({ store }) => store !== full && store.gauge);
  const givenMj = givers.reduce((sum, { store }) => sum + Math.abs(store.meter.energyMj), 0);
  if (!full || givers.length === 0 || unusedMj - harvestedMj <= TOLERATED_REFUSAL * givenMj) return undefined;
  const message = `"${full.name}" is full at a lower voltage than another store on its bus, which lost ${formatQuantity(unusedMj - harvestedMj, "energy")} into it. On a board it would be overcharged. Put a diode before it, or choose one for a higher voltage.`;
  return warning(["parts", full.name, "power"], message);
}

function* deadCoreWarnings({ format }: Plan, { loads }: PhysicalModel): Generator<Problem> {
  for (const { name, runsFirmware, watch } of format === 2 ? loads.values() : []) {
    if (!runsFirmware || watch.hasEverHadPower) continue;
    const [volts, needed] = [watch.rail.volts, watch.onVolts].map((each) => formatQuantity(each, "voltage"));
    const cause = watch.mayStart
      ? `its supply is at ${volts}, and it starts at ${needed}`
      : "the loads have not been switched on";
    yield warning(["parts", name, "v_on"], `"${name}" has not had power in this run: ${cause}.`);
  }
}

/** What a run of the physical model has shown of its voltages. */
export function* circuitWarnings(plan: Plan, model: PhysicalModel): Generator<Problem | undefined> {
  const converters = model.circuit.feeds.filter((feed) => feed instanceof RegulatedFeed);
  yield* supplierWarnings(plan, model);
  yield spillWarning(model);
  yield* deadCoreWarnings(plan, model);
  yield* dropoutWarnings(plan, converters);
  yield* consumerWarnings(plan, model, converters);
}
