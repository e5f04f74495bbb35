import { feedsMainBus, insertLink, isForSources, makeWire, refuseToMake, suitSupply, takesLink } from "./connect";
import { getPart, kindOf, namesIn, roleIn, wiredTo, type Design, type Port } from "./document";
import { addPart } from "./edits";
import { setIn } from "./json";
import { isSupplier } from "./kinds";
import { mainBusOf, refuseWire, servedParts } from "./wiring";

/** Where the user put a new part. */
export interface Placement {
  /** Picks among several parts that would all do. Unless given, the first. */
  nearest?(names: string[]): string | undefined;
  /** A link goes into this part's power wire. Any other part takes its power here. */
  on?: string;
}

const choose = (names: string[], { nearest }: Placement): string | undefined => (nearest ? nearest(names) : names[0]);

function wire(design: Design, name: string, port: Port, target: string | undefined): Design {
  const isFree = target !== undefined && getPart(design, name)![port] === undefined;
  return isFree && !refuseWire(design, name, port, target) ? setIn(design, ["parts", name, port], target) : design;
}

function takesData(design: Design, name: string): boolean {
  const { kind, register_memory } = getPart(design, name)!;
  return kind === "core" || (kind === "sensor" && register_memory !== undefined);
}

/** The bus or link from which a part gets power if it is put on `name`. */
function supplyAt(design: Design, name: string): string | undefined {
  const role = roleIn(design, name);
  if (role === "bus") return name;
  if (feedsMainBus(design, name)) return mainBusOf(design);
  return role === "link" ? name : wiredTo(design, name, "power");
}

function wireWherePut(design: Design, name: string, on: string | undefined): Design {
  if (on === undefined) return design;
  if (roleIn(design, name) === "link")
    return takesLink(design, on, kindOf(design, name)) ? insertLink(design, name, on) : design;
  const target = supplyAt(design, on);
  if (target === undefined) return design;
  const wanted = { part: name, port: "power", target } as const;
  return refuseToMake(design, wanted) ? design : makeWire(design, wanted);
}

function wirePower(design: Design, name: string, placement: Placement): Design {
  const main = mainBusOf(design);
  if (roleIn(design, name) === "data_bus" || getPart(design, name)!.power !== undefined) return design;
  if (main === undefined) {
    const added = addPart(design, "rail", { kind: "power_bus" });
    return wirePower(added.design, added.name, placement);
  }
  if (name === main) {
    const others = Object.keys(design.parts).filter((other) => roleIn(design, other) !== "bus");
    return others.reduce((result, other) => wire(result, other, "power", main), design);
  }
  const served = servedParts(design);
  const spares = namesIn(design, "link").filter(
    (link) => !served.has(link) && !refuseWire(design, name, "power", link),
  );
  const chargers = spares.filter((link) => isForSources(kindOf(design, link)));
  const spare = choose(chargers.length > 0 ? chargers : spares, placement);
  const kind = kindOf(design, name);
  const buses = isSupplier(kind) || isForSources(kind) ? [main] : [...new Set([main, ...namesIn(design, "bus")])];
  return wire(design, name, "power", spare ?? choose(buses, placement));
}

/** A charger with nothing to serve takes a source that is straight on the bus. */
function findSource(design: Design, name: string, placement: Placement): Design {
  const kind = kindOf(design, name);
  if (!isForSources(kind) || servedParts(design).has(name)) return design;
  const free = namesIn(design, "source").filter((source) => takesLink(design, source, kind));
  const source = choose(free, placement);
  return source === undefined ? design : insertLink(design, name, source);
}

function wireData(design: Design, name: string, placement: Placement): Design {
  if (roleIn(design, name) === "data_bus") {
    const users = Object.keys(design.parts).filter((other) => takesData(design, other));
    return users.reduce((result, other) => wire(result, other, "bus", name), design);
  }
  if (!takesData(design, name)) return design;
  const bus = choose(namesIn(design, "data_bus"), placement);
  if (bus !== undefined || kindOf(design, name) === "core") return wire(design, name, "bus", bus);
  const added = addPart(design, "data", { kind: "functional_bus" });
  return wireData(added.design, added.name, placement);
}

/**
 * Gives a part the wires that it lacks: to where it was put, to a link that serves nothing yet, or else to a bus, which
 * is added if there is none. A new bus takes in the parts that were waiting for one.
 */
export function autoWire(design: Design, name: string, placement: Placement = {}): Design {
  const powered = wirePower(wireWherePut(design, name, placement.on), name, placement);
  return wireData(suitSupply(findSource(powered, name, placement), name), name, placement);
}
