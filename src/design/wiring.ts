import { getPart, kindOf, namesOf, wiredTo, type Design, type Port } from "./document";
import { setIn } from "./json";
import { error, quote, suggest, type Problem } from "./problems";
import { KIND_NOUNS, type PartKind } from "./schema/parts";

const BUS_OR_CONVERTER: PartKind[] = ["power_bus", "converter"];

/** What each kind's ports may name. */
const TARGETS: Record<PartKind, Partial<Record<Port, PartKind[]>>> = {
  power_bus: { power: ["converter"] },
  functional_bus: {},
  converter: { power: ["power_bus"] },
  core: { power: BUS_OR_CONVERTER, bus: ["functional_bus"] },
  sensor: { power: BUS_OR_CONVERTER, bus: ["functional_bus"] },
  battery: { power: BUS_OR_CONVERTER },
  supercap: { power: BUS_OR_CONVERTER },
  source: { power: BUS_OR_CONVERTER },
};

export function portsOf(kind: PartKind | undefined): Port[] {
  return kind ? (Object.keys(TARGETS[kind]) as Port[]) : [];
}

/** Whether energy flows from this kind to the main bus. */
export function isSupplier(kind: PartKind | undefined): boolean {
  return kind === "battery" || kind === "supercap" || kind === "source";
}

/** The first power bus that no converter feeds. */
export function mainBusOf(design: Design): string | undefined {
  return namesOf(design, "power_bus").find((name) => getPart(design, name)!.power === undefined);
}

/** For each part that others name as their `power`, those parts in order. */
export function servedParts(design: Design): Map<string, string[]> {
  const served = new Map<string, string[]>();
  for (const name of Object.keys(design.parts)) {
    const target = wiredTo(design, name, "power");
    if (target === undefined || !portsOf(kindOf(design, name)).includes("power")) continue;
    if (served.has(target)) served.get(target)!.push(name);
    else served.set(target, [name]);
  }
  return served;
}

/** The power bus that a part hangs on, straight or through its converter. */
export function railOf(design: Design, name: string): string | undefined {
  const target = wiredTo(design, name, "power");
  const rail = kindOf(design, target) === "converter" ? wiredTo(design, target, "power") : target;
  return kindOf(design, rail) === "power_bus" ? rail : undefined;
}

/** The parts that a port may name. It remembers its answers, since thousands of wires may be wrong at once. */
function choicesIn(design: Design): (kinds: PartKind[]) => string[] {
  const known = new Map<PartKind[], string[]>();
  return (kinds) => known.get(kinds) ?? known.set(kinds, namesOf(design, ...kinds)).get(kinds)!;
}

function targetFault(
  design: Design,
  kind: PartKind,
  port: Port,
  target: string,
  namesFor = choicesIn(design),
): string | undefined {
  const allowed = TARGETS[kind][port]!;
  if (!getPart(design, target)) return `There is no part ${quote(target)}.${suggest(target, namesFor(allowed))}`;
  const targetKind = kindOf(design, target);
  if (!targetKind || allowed.includes(targetKind)) return undefined;
  const choices = allowed.map((each) => `a ${KIND_NOUNS[each]}`).join(" or ");
  return `A ${KIND_NOUNS[kind]}'s ${port === "bus" ? "data" : "power"} wire goes to ${choices}, and "${target}" is a ${KIND_NOUNS[targetKind]}.`;
}

function* loops(design: Design): Generator<Problem> {
  const seen = new Set<string>();
  for (const start of Object.keys(design.parts)) {
    const chain: string[] = [];
    let name: string | undefined = start;
    for (; name !== undefined && !seen.has(name); name = wiredTo(design, name, "power")) {
      seen.add(name);
      chain.push(name);
    }
    if (name === undefined || !chain.includes(name)) continue;
    const loop = [...chain.slice(chain.indexOf(name)), name].join(" → ");
    yield error(["parts", name, "power"], `The power wiring runs in a loop, ${loop}, and never reaches the main bus.`);
  }
}

/** Wires that exist and break a rule. */
function* wrongWires(design: Design): Generator<Problem> {
  const served = servedParts(design);
  const namesFor = choicesIn(design);
  for (const name of Object.keys(design.parts)) {
    const kind = kindOf(design, name);
    for (const port of portsOf(kind)) {
      const target = wiredTo(design, name, port);
      const fault = target === undefined ? undefined : targetFault(design, kind!, port, target, namesFor);
      if (fault) yield error(["parts", name, port], fault);
    }
    const [first, second] = kind === "converter" ? (served.get(name) ?? []) : [];
    if (second !== undefined) {
      const message = `A converter serves one part, but "${first}" and "${second}" both name "${name}". Let it feed a power bus and wire both to that.`;
      yield error(["parts", second, "power"], message);
    }
    const rail = isSupplier(kind) ? railOf(design, name) : undefined;
    if (wiredTo(design, rail, "power") !== undefined) {
      const message = `A ${KIND_NOUNS[kind!]} goes on the main bus, but "${name}" would be on "${rail}", which a converter feeds.`;
      yield error(["parts", name, "power"], message);
    }
  }
  yield* loops(design);
}

/** Wires that a run needs and that are not there yet. */
function* missingWires(design: Design): Generator<Problem> {
  const served = servedParts(design);
  const main = mainBusOf(design);
  if (namesOf(design, "power_bus").length === 0)
    yield error(["parts"], "There is no power bus. Add one and wire the parts to it.");
  for (const [name, part] of Object.entries(design.parts)) {
    const kind = kindOf(design, name);
    if (kind === "converter" && !served.has(name)) {
      yield error(["parts", name], `The converter "${name}" serves no part. Wire one to it, or delete it.`);
    }
    if (part.power !== undefined || name === main || !portsOf(kind).includes("power")) continue;
    const message =
      kind === "power_bus"
        ? `Only the main bus, "${main}", goes without "power". Wire "${name}" to the converter that feeds it.`
        : `"${name}" has no power. Wire it to a power bus${kind === "converter" ? "" : " or a converter"}.`;
    yield error(["parts", name, "power"], message);
  }
}

export function wiringProblems(design: Design): Problem[] {
  return [...wrongWires(design), ...missingWires(design)];
}

/** Why `name`'s port may not name `target`, or nothing if it may. */
export function refuseWire(design: Design, name: string, port: Port, target: string): string | undefined {
  const kind = kindOf(design, name);
  if (!kind || !portsOf(kind).includes(port)) return `"${name}" has no ${port === "bus" ? "data" : "power"} port.`;
  if (name === target) return "A part cannot be wired to itself.";
  const fault = targetFault(design, kind, port, target);
  if (fault) return fault;
  if (port === "bus") return undefined;
  const before = new Set([...wrongWires(design)].map((problem) => problem.message));
  const after = [...wrongWires(setIn(design, ["parts", name, port], target))];
  return after.find((problem) => !before.has(problem.message))?.message;
}
