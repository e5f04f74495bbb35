import { getPart, kindOf, namesOf, wiredTo, type Design, type Port } from "./document";
import { addPart } from "./edits";
import { setIn } from "./json";
import { isSupplier } from "./kinds";
import { mainBusOf, refuseWire, servedParts } from "./wiring";

/** Picks among several buses that would all do. */
export type Preference = (buses: string[]) => string | undefined;

const USUAL_VOLTAGE = "3.3 V";

function wire(design: Design, name: string, port: Port, target: string | undefined): Design {
  const isFree = target !== undefined && getPart(design, name)![port] === undefined;
  return isFree && !refuseWire(design, name, port, target) ? setIn(design, ["parts", name, port], target) : design;
}

function takesData(design: Design, name: string): boolean {
  const { kind, register_memory } = getPart(design, name)!;
  return kind === "core" || (kind === "sensor" && register_memory !== undefined);
}

/** A converter needs a fixed voltage on its output: the load's, or for a battery the bus's. */
function withVoltageBehind(design: Design, name: string): Design {
  const converter = wiredTo(design, name, "power");
  const kind = kindOf(design, name);
  if (kindOf(design, converter) !== "converter" || kind === "source") return design;
  const rail = wiredTo(design, converter, "power");
  const regulated = isSupplier(kind) ? rail : name;
  if (regulated === undefined || getPart(design, regulated)?.vref !== undefined) return design;
  return setIn(design, ["parts", regulated, "vref"], getPart(design, rail)?.vref ?? USUAL_VOLTAGE);
}

function wirePower(design: Design, name: string, prefer: Preference): Design {
  const kind = kindOf(design, name);
  const main = mainBusOf(design);
  if (kind === "functional_bus" || getPart(design, name)!.power !== undefined) return design;
  if (main === undefined) {
    const added = addPart(design, "rail", { kind: "power_bus" });
    return wirePower(added.design, added.name, prefer);
  }
  if (name === main) {
    const others = Object.keys(design.parts).filter((other) => kindOf(design, other) !== "power_bus");
    return others.reduce((result, other) => wire(result, other, "power", main), design);
  }
  const served = servedParts(design);
  const spare = namesOf(design, "converter").find(
    (each) => !served.has(each) && !refuseWire(design, name, "power", each),
  );
  const rail = isSupplier(kind) ? main : prefer(namesOf(design, "power_bus"));
  return withVoltageBehind(wire(design, name, "power", spare ?? rail), name);
}

function wireData(design: Design, name: string, prefer: Preference): Design {
  const kind = kindOf(design, name);
  if (kind === "functional_bus") {
    const users = Object.keys(design.parts).filter((other) => takesData(design, other));
    return users.reduce((result, other) => wire(result, other, "bus", name), design);
  }
  if (!takesData(design, name)) return design;
  const bus = prefer(namesOf(design, "functional_bus"));
  if (bus !== undefined || kind === "core") return wire(design, name, "bus", bus);
  const added = addPart(design, "data", { kind: "functional_bus" });
  return wireData(added.design, added.name, prefer);
}

/**
 * Gives a part the wires that it lacks: to a converter that serves nothing yet, or else to a bus, which is added if
 * there is none. A new bus takes in the parts that were waiting for one.
 */
export function autoWire(design: Design, name: string, prefer: Preference = (buses) => buses[0]): Design {
  return wireData(wirePower(design, name, prefer), name, prefer);
}

/** Whether a converter fits into this part's power wire. */
export function takesConverter(design: Design, name: string): boolean {
  const kind = kindOf(design, name);
  return kind !== "converter" && kind !== "power_bus" && kindOf(design, wiredTo(design, name, "power")) === "power_bus";
}

/** Puts a converter between a part and the bus that the part hangs on. */
export function insertConverter(design: Design, converter: string, name: string): Design {
  const hung = setIn(design, ["parts", converter, "power"], wiredTo(design, name, "power"));
  return withVoltageBehind(setIn(hung, ["parts", name, "power"], converter), name);
}
