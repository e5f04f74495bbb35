import { rulesOf } from "./kinds";
import type { SeriesUse } from "./kinds/kind";
import type { Settings } from "./schema/design";
import type { Specs } from "./specs";

/** Every series of the parts and, with `settings`, of the design as a whole. */
export function* seriesUses(specs: Specs, settings?: Settings): Generator<SeriesUse> {
  for (const [name, spec] of specs)
    for (const use of rulesOf(spec).series?.(spec) ?? []) yield { ...use, path: ["parts", name, ...use.path] };
  if (typeof settings?.temperature === "object")
    yield { path: ["simulation", "temperature"], spec: settings.temperature, dimension: "temperature" };
}
