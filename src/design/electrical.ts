import { kindOf, namesOf, type Design } from "./document";
import { formatSetting } from "./format";
import { error, warning, type Problem } from "./problems";
import { KIND_NOUNS, type PartSpec } from "./schema/parts";
import { specOf, specsOf, supplyOf, type Specs } from "./specs";
import { mainBusOf } from "./wiring";

const volts = (value: number): string => formatSetting(value, "voltage");

function* consumerProblems(
  name: string,
  part: PartSpec<"core" | "sensor" | "power_bus">,
  specs: Specs,
): Generator<Problem> {
  const supply = supplyOf(specs, part);
  if (!supply) return;
  const { converter, converterName, rail, railName } = supply;
  const path = ["parts", name, "vref"];
  if (part.vref === undefined) {
    if (converter || rail.vref !== undefined) {
      const where = converter ? `behind "${converterName}"` : `on the regulated bus "${railName}"`;
      yield error(path, `"vref" is missing. A part ${where} needs its voltage.`);
    }
  } else if (rail.vref !== undefined && !converter && part.vref !== rail.vref) {
    const message = `"${name}" runs at ${volts(part.vref)} but is wired straight to "${railName}" at ${volts(rail.vref)}. It is simulated as if through a lossless converter.`;
    yield warning(path, message);
  } else if (rail.vref !== undefined && converter?.type === "linear" && part.vref > rail.vref) {
    yield stepUp(converterName!, [railName, rail.vref], [name, part.vref]);
  }
}

function stepUp(converter: string, from: [string, number], to: [string, number]): Problem {
  const message = `A linear converter cannot step up from ${volts(from[1])} ("${from[0]}") to ${volts(to[1])} ("${to[0]}"). Make it switching, or change a voltage.`;
  return error(["parts", converter, "type"], message);
}

/** A digitised curve may overshoot by this much. */
const CHARGE_MARGIN = 10;

/** Why a battery curve with these inputs cannot be over the state of charge, if so. */
export function chargeRangeFault(inputs: readonly number[]): string | undefined {
  const [first = 0, last = 0] = [inputs[0], inputs.at(-1)];
  if (first >= -CHARGE_MARGIN && last <= 100 + CHARGE_MARGIN) return undefined;
  return `This curve runs from ${formatSetting(first, "number")} to ${formatSetting(last, "number")}, but a battery's curves are over its state of charge, from 0 to 100 %. Convert a curve over time or mAh first.`;
}

function* batteryProblems(name: string, battery: PartSpec<"battery">): Generator<Problem> {
  if (battery.soc_init <= battery.soc_end) {
    const message = `"${name}" starts at ${battery.soc_init} %, where it already counts as empty.`;
    yield warning(["parts", name, "soc_init"], message);
  }
  for (const key of ["ocv", "resistance"] as const) {
    const curve = battery[key];
    const fault = typeof curve === "object" && chargeRangeFault(curve.lut.inputs);
    if (fault) yield warning(["parts", name, key, "lut"], fault);
  }
}

function* supplierProblems(
  name: string,
  part: PartSpec<"battery" | "supercap" | "source">,
  specs: Specs,
): Generator<Problem> {
  if (part.kind === "battery") yield* batteryProblems(name, part);
  const supply = supplyOf(specs, part);
  if (!supply?.converter) return;
  const { converter, converterName, rail, railName } = supply;
  const fixedVolts = part.kind === "battery" ? part.ocv : part.kind === "supercap" ? part.v_max : part.vref;
  if (rail.vref === undefined) {
    if (part.kind === "source") return;
    const message = `"${railName}" has no "vref", so it follows the ${KIND_NOUNS[part.kind]}, but "${converterName}" lies between them. Give the bus its voltage, or wire the ${KIND_NOUNS[part.kind]} straight to it.`;
    yield error(["parts", railName, "vref"], message);
  } else if (converter.type === "linear" && typeof fixedVolts === "number" && fixedVolts < rail.vref) {
    yield stepUp(converterName!, [name, fixedVolts], [railName, rail.vref]);
  }
}

function* converterProblems(name: string, converter: PartSpec<"converter">): Generator<Problem> {
  if (converter.type === "linear" && (converter.lut || converter.efficiency !== 100)) {
    const path = ["parts", name, converter.lut ? "lut" : "efficiency"];
    yield warning(path, "This has no effect: a linear converter's efficiency is the ratio of its voltages.");
  } else if (converter.lut && converter.input_variable === undefined) {
    yield error(["parts", name, "input_variable"], 'Say whether the LUT is over "current" or "voltage".');
  }
}

function* mainBusProblems(design: Design, specs: Specs): Generator<Problem> {
  const main = mainBusOf(design);
  const bus = specOf(specs, main, "power_bus");
  const stores = namesOf(design, "battery", "supercap").length;
  // A part whose kind is misspelt may be the battery, and has an error of its own.
  const mayHaveOne = stores === 0 && Object.keys(design.parts).some((name) => !kindOf(design, name));
  if (!bus || bus.vref !== undefined || stores === 1 || mayHaveOne) return;
  const noun = namesOf(design, "supercap").length > 0 ? "battery or supercapacitor" : "battery";
  const message = `Without "vref" the main bus follows its one ${noun}, but there ${stores ? `are ${stores}` : "is none"}. ${stores ? "Give" : "Add a battery, or give"} the bus a voltage.`;
  yield error(["parts", main!, "vref"], message);
}

/** Why a supply that ranges from `lowest` to `highest` breaks the part's stated range, if it does. */
export function supplyWarning(
  name: string,
  part: PartSpec<"core" | "sensor" | "converter">,
  lowest: number,
  highest: number,
): Problem | undefined {
  const { supply_min: min = 0, supply_max: max = Infinity } = part;
  const [key, found, side, limit] =
    lowest < min ? ["supply_min", lowest, "below", min] : ["supply_max", highest, "above", max];
  if (lowest >= min && highest <= max) return undefined;
  return warning(
    ["parts", name, key],
    `"${name}" gets ${volts(found)}, ${side} its supply range, which ends at ${volts(limit)}.`,
  );
}

export function overloadWarning(
  name: string,
  converter: PartSpec<"converter">,
  currentMa: number,
): Problem | undefined {
  const limit = converter.max_current ?? Infinity;
  if (currentMa <= limit) return undefined;
  const message = `"${name}" carries ${formatSetting(currentMa, "current")}, above its maximum of ${formatSetting(limit, "current")}.`;
  return warning(["parts", name, "max_current"], message);
}

/** Ratings that the fixed voltages and state currents already break. A run finds the rest. */
function* ratingProblems(specs: Specs): Generator<Problem | undefined> {
  for (const [name, part] of specsOf(specs, "core", "sensor", "power_bus")) {
    const supply = supplyOf(specs, part);
    if (!supply) continue;
    const { converter, converterName, rail } = supply;
    if (converter && rail.vref !== undefined) yield supplyWarning(converterName!, converter, rail.vref, rail.vref);
    if (part.kind === "power_bus") continue;
    const supplyVolts = converter ? part.vref : rail.vref;
    if (supplyVolts !== undefined) yield supplyWarning(name, part, supplyVolts, supplyVolts);
    const peakMa = Object.values(part.states).reduce((peak, state) => Math.max(peak, state.current), 0);
    if (converter && !part.profile) yield overloadWarning(converterName!, converter, peakMa);
  }
}

export function* electricalProblems(design: Design, specs: Specs): Generator<Problem> {
  yield* mainBusProblems(design, specs);
  for (const [name, part] of specs) {
    if (part.kind === "converter") yield* converterProblems(name, part);
    else if (part.kind === "battery" || part.kind === "supercap" || part.kind === "source")
      yield* supplierProblems(name, part, specs);
    else if (part.kind !== "functional_bus") yield* consumerProblems(name, part, specs);
  }
  for (const problem of ratingProblems(specs)) if (problem) yield problem;
}
