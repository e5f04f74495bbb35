import { hasRole, kindsIn, type PartKind, type PartSpec, type SpecIn } from "./kinds";
import type { Role } from "./kinds/kind";

/** The parts that passed the schema, in the design's order. */
export type Specs = ReadonlyMap<string, PartSpec>;

export function specsOf<K extends PartKind>(specs: Specs, ...kinds: K[]): [string, PartSpec<K>][] {
  const found: [string, PartSpec<K>][] = [];
  specs.forEach((spec, name) => kinds.includes(spec.kind as K) && found.push([name, spec as PartSpec<K>]));
  return found;
}

export function specsIn<R extends Role>(specs: Specs, ...roles: R[]): [string, SpecIn<R>][] {
  return specsOf(specs, ...kindsIn(...roles));
}

export function specOf<K extends PartKind>(specs: Specs, name: string | undefined, kind: K): PartSpec<K> | undefined {
  const spec = name === undefined ? undefined : specs.get(name);
  return spec?.kind === kind ? (spec as PartSpec<K>) : undefined;
}

/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export interface Supply {
  link?: SpecIn<"link">;
  linkName?: string;
  /** The link, if it is a converter. */
  converter?: PartSpec<"converter">;
  rail: PartSpec<"power_bus">;
  railName: string;
}

/** How a part reaches its power bus, where that wiring is whole. */
export function supplyOf(specs: Specs, part: { power?: string }): Supply | undefined {
  const named = part.power === undefined ? undefined : specs.get(part.power);
  const link = hasRole(named, "link") ? named : undefined;
  const railName = link ? link.power : part.power;
  const rail = specOf(specs, railName, "power_bus");
  const converter = link?.kind === "converter" ? link : undefined;
  return rail && { link, linkName: link && part.power, converter, rail, railName: railName! };
}

/** For each link, the part that it serves. */
export function servedBy(specs: Specs): Map<string, string> {
  const parts = specsIn(specs, "load", "bus", "store", "source");
  return new Map(parts.flatMap(([name, { power }]) => (hasRole(specs.get(power!), "link") ? [[power!, name]] : [])));
}

/** Whether a store cuts the loads off by itself when it runs low, and lets them start again. */
export function hasSupervisor(store: SpecIn<"store">): boolean {
  return "v_on" in store;
}
