import { asText, getIn, isObject, listAt, textAt, type Json, type JsonObject, type Path } from "./json";
import { isPartKind, kindsIn, roleOf, type PartKind } from "./kinds";
import type { Role } from "./kinds/kind";
import { LIMITS, pastLimit } from "./limits";
import { InputError, error, quote } from "./problems";

export type FormatVersion = 1 | 2;
const NEWEST_FORMAT = 2;

/** A part exactly as the user wrote it. Any key may be missing or wrong: `analyse` says which. */
export type Part = JsonObject;

/** The document that is saved, edited and undone. It is never changed in place. */
export interface Design extends JsonObject {
  milliwatt: FormatVersion;
  parts: Record<string, Part>;
}

/** Checks only what every view relies on, so that a design with mistakes can still be opened and mended. */
export function asDesign(json: Json): Design {
  const refuse = (path: string[], message: string): InputError => new InputError([error(path, message)]);
  if (!isObject(json)) throw refuse([], 'A design is a JSON object with the keys "milliwatt" and "parts".');
  const version = json.milliwatt;
  if (version === undefined) throw refuse(["milliwatt"], 'The format version is missing. Add "milliwatt": 2.');
  if (Number(asText(version)) > NEWEST_FORMAT) {
    const message = `This design has format version ${asText(version)}; this Milliwatt reads up to version ${NEWEST_FORMAT}. Update Milliwatt to open it.`;
    throw refuse(["milliwatt"], message);
  }
  const stated = [1, NEWEST_FORMAT].find((known) => version === known || version === String(known));
  if (!stated) throw refuse(["milliwatt"], `${quote(version)} is not a format version. Write 1 or 2.`);
  if (!isObject(json.parts))
    throw refuse(["parts"], 'Give the parts by name, such as {"rail": {"kind": "power_bus"}}.');
  const entries = Object.entries(json.parts);
  if (entries.length > LIMITS.parts) {
    throw refuse(["parts"], pastLimit(entries.length, LIMITS.parts, "part"));
  }
  for (const [name, part] of entries) {
    if (!isObject(part)) throw refuse(["parts", name], `A part is an object with a "kind", not ${quote(part)}.`);
  }
  return (version === stated ? json : { ...json, milliwatt: stated }) as Design;
}

/** In format 1, which every release opens, until an edit needs more. */
export function emptyDesign(name: string): Design {
  return { milliwatt: 1, name, simulation: { duration: "1 d" }, parts: {} };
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

export function roleIn(design: Design, name: string | undefined): Role | undefined {
  return roleOf(kindOf(design, name));
}

export function namesIn(design: Design, ...roles: readonly Role[]): string[] {
  return namesOf(design, ...kindsIn(...roles));
}

/** The two keys by which a part names another. */
export type Port = "power" | "bus";

export function wiredTo(design: Design, name: string | undefined, port: Port): string | undefined {
  return textAt(getPart(design, name), [port]);
}

/** The paths of the steps of every core, as the user wrote them. */
export function stepPaths(design: Design): Path[] {
  return Object.keys(design.parts).flatMap((name) => {
    const workload = ["parts", name, "workload"];
    const owners = [
      workload,
      ...listAt(design, [...workload, "activities"]).map((_, index) => [...workload, "activities", index]),
    ];
    return owners.flatMap((owner) => listAt(design, [...owner, "steps"]).map((_, index) => [...owner, "steps", index]));
  });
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
