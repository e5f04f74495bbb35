import { getIn, isObject, type Json, type JsonObject } from "../../design/json";
import type { Variant } from "./view";

export const FILE_SERIES = { input_file: "data.csv" };

export const hasKey =
  (key: string) =>
  (value: Json): boolean =>
    getIn(value, [key]) !== undefined;

/** A number, a file or a built-in light. `rest` goes with each series. */
export function underLight(fixed: Json, rest: JsonObject = {}): Variant[] {
  return [
    { label: "Fixed", start: fixed },
    { label: "From a file", start: { ...FILE_SERIES, ...rest } },
    { label: "Daylight", start: { daylight: { latitude: 45 }, ...rest }, matches: hasKey("daylight") },
    { label: "Office light", start: { office_light: {}, ...rest }, matches: hasKey("office_light") },
  ];
}

/** A factor LUT that is 1 at room temperature. */
export function factorLut(inFrost: number, inHeat: number): JsonObject {
  return { lut: { input_values: [-20, 25, 60], factor_values: [inFrost, 1, inHeat] } };
}

/** Unless another matches, the first variant is the plain one and the second the object. */
export function variantOf(variants: Variant[], value: Json | undefined): Variant {
  return variants.find((each) => value !== undefined && each.matches?.(value)) ?? variants[isObject(value) ? 1 : 0]!;
}
