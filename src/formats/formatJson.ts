import type { Json } from "../design/json";

/** Indented JSON, with each list of plain values on one line. */
export function formatJson(value: Json): string {
  // A raw line break cannot occur inside a JSON string, so the pattern only meets real brackets.
  const plainList = /\[\n((?: *(?:-?\d[^\n]*|true,?|false,?|null,?)\n)+) *\]/g;
  const text = JSON.stringify(value, null, 2);
  return `${text.replace(plainList, (_, items: string) => `[${items.trim().replace(/\s+/g, " ")}]`)}\n`;
}
