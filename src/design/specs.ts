import type { PartKind, PartSpec } from "./schema/parts";

/** The parts that passed the schema, in the design's order. */
export type Specs = ReadonlyMap<string, PartSpec>;

export function specsOf<K extends PartKind>(specs: Specs, ...kinds: K[]): [string, PartSpec<K>][] {
  const found: [string, PartSpec<K>][] = [];
  specs.forEach((spec, name) => kinds.includes(spec.kind as K) && found.push([name, spec as PartSpec<K>]));
  return found;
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
  converter?: PartSpec<"converter">;
  converterName?: string;
  rail: PartSpec<"power_bus">;
  railName: string;
}

/** How a part reaches its power bus, where that wiring is whole. */
export function supplyOf(specs: Specs, part: { power?: string }): Supply | undefined {
  const converter = specOf(specs, part.power, "converter");
  const railName = converter ? converter.power : part.power;
  const rail = specOf(specs, railName, "power_bus");
  return rail && { converter, converterName: converter && part.power, rail, railName: railName! };
}

/** For each converter, the part that it serves. */
export function servedBy(specs: Specs): Map<string, string> {
  const parts = specsOf(specs, "core", "sensor", "power_bus", "battery", "supercap", "source");
  return new Map(parts.flatMap(([name, { power }]) => (specOf(specs, power, "converter") ? [[power!, name]] : [])));
}
