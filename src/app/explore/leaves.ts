import { isObject, type Json } from "../../design/json";

const LONGEST_TEXT = 300;

/** Every plain value under `value`, as text by its dotted path. A list of plain values counts as one. */
export function leavesOf(value: Json | undefined, path = ""): Map<string, string> {
  const hasBranches = isObject(value) || (Array.isArray(value) && value.some((item) => typeof item === "object"));
  if (hasBranches)
    return new Map(
      Object.entries(value).flatMap(([key, child]) => [...leavesOf(child, path ? `${path}.${key}` : key)]),
    );
  return new Map(value === undefined ? [] : [[path, Array.isArray(value) ? value.join(", ") : String(value)]]);
}

export function shorten(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}… (${text.length} characters)` : text;
}
