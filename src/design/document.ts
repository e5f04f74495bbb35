import { asText, getIn, isObject, textAt, type Json, type JsonObject } from "./json";
import { LIMITS, pastLimit } from "./limits";
import { InputError, error, quote } from "./problems";
import { isPartKind, type PartKind } from "./schema/parts";

export const FORMAT_VERSION = 1;

/** A part exactly as the user wrote it. Any key may be missing or wrong: `analyse` says which. */
export type Part = JsonObject;

/** The document that is saved, edited and undone. It is never changed in place. */
export interface Design extends JsonObject {
  milliwatt: typeof FORMAT_VERSION;
  parts: Record<string, Part>;
}

/** Checks only what every view relies on, so that a design with mistakes can still be opened and mended. */
export function asDesign(json: Json): Design {
  const refuse = (path: string[], message: string): InputError => new InputError([error(path, message)]);
  if (!isObject(json)) throw refuse([], 'A design is a JSON object with the keys "milliwatt" and "parts".');
  const version = json.milliwatt;
  if (version === undefined) throw refuse(["milliwatt"], 'The format version is missing. Add "milliwatt": 1.');
  if (Number(asText(version)) > FORMAT_VERSION) {
    const message = `This design has format version ${asText(version)}; this Milliwatt reads version ${FORMAT_VERSION}. Update Milliwatt to open it.`;
    throw refuse(["milliwatt"], message);
  }
  if (version !== FORMAT_VERSION && version !== String(FORMAT_VERSION)) {
    throw refuse(["milliwatt"], `${quote(version)} is not a format version. Write 1.`);
  }
  if (!isObject(json.parts))
    throw refuse(["parts"], 'Give the parts by name, such as {"rail": {"kind": "power_bus"}}.');
  const entries = Object.entries(json.parts);
  if (entries.length > LIMITS.parts) {
    throw refuse(["parts"], pastLimit(entries.length, LIMITS.parts, "part"));
  }
  for (const [name, part] of entries) {
    if (!isObject(part)) throw refuse(["parts", name], `A part is an object with a "kind", not ${quote(part)}.`);
  }
  return (version === FORMAT_VERSION ? json : { ...json, milliwatt: FORMAT_VERSION }) as Design;
}

export function emptyDesign(name: string): Design {
  return { milliwatt: FORMAT_VERSION, name, simulation: { duration: "1 d" }, parts: {} };
}

export function getPart(design: Design, name: string | undefined): Part | undefined {
  return name === undefined ? undefined : (getIn(design.parts, [name]) as Part | undefined);
}

export function kindOf(design: Design, name: string | undefined): PartKind | undefined {
  const kind = getPart(design, name)?.kind;
  return isPartKind(kind) ? kind : undefined;
}

export function namesOf(design: Design, ...kinds: PartKind[]): string[] {
  return Object.keys(design.parts).filter((name) => kinds.some((kind) => design.parts[name]!.kind === kind));
}

/** The two keys by which a part names another. */
export type Port = "power" | "bus";

export function wiredTo(design: Design, name: string | undefined, port: Port): string | undefined {
  return textAt(getPart(design, name), [port]);
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

export function toIdentifier(text: string): string {
  const word = text.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W+/g, "_");
  return isIdentifier(word) ? word : `_${word}`;
}

/** `wanted`, or else the first of `wanted2`, `wanted3`… that is free. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  if (!isTaken(wanted)) return wanted;
  // A short number is a counter; a long one, as in `bme280`, belongs to the name.
  const stem = wanted.replace(/(?<=\D)\d{1,2}$/, "").replace(/(?<=\d)$/, "_");
  let count = 2;
  while (isTaken(stem + count)) count++;
  return stem + count;
}
