import type { Path } from "./json";
import type { Dimension } from "./quantity";
import type { SeriesSpec } from "./schema/data";
import type { Specs } from "./specs";

/** Samples ready to play. Each holds until the next, and the first is at time 0. */
export interface SeriesData {
  /** In the simulator's unit, or as in the file where a LUT follows. */
  values: Float64Array;
  /** The time between samples; with `timesSeconds`, how long the last one holds. */
  periodSeconds: number;
  /** Rising from 0. Only for samples in uneven steps. */
  timesSeconds?: Float64Array;
}

export interface SeriesUse {
  path: Path;
  spec: SeriesSpec;
  /** What the samples measure: a plain `number` where a LUT follows. */
  dimension: Dimension;
}

/** Every series in a design. */
export function* seriesUses(specs: Specs): Generator<SeriesUse> {
  for (const [name, part] of specs) {
    if ((part.kind === "core" || part.kind === "sensor") && part.profile) {
      yield { path: ["parts", name, "profile"], spec: part.profile, dimension: "current" };
    }
    for (const [key, spec] of Object.entries((part.kind === "sensor" && part.script?.series) || {}))
      yield { path: ["parts", name, "script", "series", key], spec, dimension: "number" };
    if (part.kind !== "source") continue;
    for (const [key, dimension] of [
      ["vref", "voltage"],
      ["iref", "current"],
    ] as const) {
      const spec = part[key];
      if (typeof spec === "object")
        yield { path: ["parts", name, key], spec, dimension: spec.lut ? "number" : dimension };
    }
  }
}
