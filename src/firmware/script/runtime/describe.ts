const LONGEST_LINE = 10_000;
const SHOWN_ITEMS = 256;
const SHOWN_DEPTH = 4;

function list<T>(items: Iterable<T>, show: (item: T) => string): string {
  const shown: string[] = [];
  let length = 0;
  for (const item of items) {
    if (shown.length === SHOWN_ITEMS || length > LONGEST_LINE) return [...shown, "…"].join(", ");
    length += shown[shown.push(show(item)) - 1]!.length;
  }
  return shown.join(", ");
}

function describe(value: unknown, outer: unknown[]): string {
  if (typeof value === "string") return outer.length > 0 ? JSON.stringify(value.slice(0, LONGEST_LINE)) : value;
  if (typeof value === "function") return `[function ${String(value.name)}]`;
  if (typeof value !== "object" || value === null || value instanceof Error || value instanceof RegExp)
    return String(value);
  if (outer.length === SHOWN_DEPTH || outer.includes(value)) return "…";
  const inner = (item: unknown): string => describe(item, [...outer, value]);
  if (Array.isArray(value) || value instanceof Set || value instanceof Map || ArrayBuffer.isView(value))
    return `[${Symbol.iterator in value ? list(value as Iterable<unknown>, inner) : ""}]`;
  const entries = list(Object.entries(value), ([key, item]) => `${key}: ${inner(item)}`);
  return entries ? `{ ${entries} }` : Symbol.toStringTag in value ? Object.prototype.toString.call(value) : "{}";
}

/** Values as one line of the console. */
export function describeLine(values: unknown[]): string {
  const line = values.length === 1 ? describe(values[0], []) : values.map((value) => describe(value, [])).join(" ");
  // A slice would keep the whole string alive; splitting it makes a copy.
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE).split("").join("")}…` : line;
}

export function describeThrown(thrown: unknown): string {
  return describeLine(thrown instanceof Error ? [thrown] : ["The script threw", thrown]);
}
