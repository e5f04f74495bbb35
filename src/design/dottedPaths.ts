import type { Design } from "./document";
import { getIn, type Json, type Path } from "./json";
import { InputError, suggest, type Place } from "./problems";
import { designSchema } from "./schema/design";
import { fieldAt } from "./schema/inspect";

/** The two sides of `PATH=VALUE`. `example` shows the form in the message. */
export function splitSetting(setting: string, example: string, place?: Place): [target: string, text: string] {
  const [, target, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (target === undefined || text === undefined) throw InputError.of(`Write ${example}.`, place);
  return [target.trim(), text];
}

/**
 * The field that a dotted path means. A key that the schema names may be absent. A part, state or list item has to
 * exist, except that a part or state may be new if it `isGivenWhole`.
 */
export function resolvePath(design: Design, target: string, place?: Place, isGivenWhole = false): Path {
  const path: (string | number)[] = [];
  const keys = target.split(".");
  for (const key of keys) {
    const parent = getIn(design, path);
    const parentField = fieldAt(designSchema, design, path);
    path.push(Array.isArray(parent) && /^\d+$/.test(key) ? Number(key) : key);
    if (getIn(design, path) !== undefined) continue;
    const mayBeNew = isGivenWhole && path.length === keys.length && !parentField?.keys && !Array.isArray(parent);
    if (parentField?.keys?.includes(key) || mayBeNew) continue;
    const known = parentField?.keys ?? (typeof parent === "object" ? Object.keys(parent ?? {}) : []);
    const where = path.slice(0, -1).join(".") || "a design";
    throw InputError.of(`There is no "${key}" in ${where}.${suggest(key, known)}`, place);
  }
  return path;
}

const JSON_SCALAR = /^\s*(true|false|null|-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?)\s*$/;

/** What typed text means for a field: JSON where it is JSON, else text such as `2 uA`. */
export function typedValue(design: Design, path: Path, text: string, parseJson: (text: string) => Json): Json {
  const takesText =
    fieldAt(designSchema, design, path)?.control === "text" &&
    path[0] !== "checks" &&
    typeof getIn(design, path) !== "number";
  const isJson = takesText ? text.startsWith('"') : /^\s*[[{"]/.test(text) || JSON_SCALAR.test(text);
  return isJson ? parseJson(text) : text;
}

/** The field and the value that `PATH=VALUE` means. */
export function readSetting(
  design: Design,
  setting: string,
  parseJson: (text: string) => Json,
  place?: Place,
): { path: Path; value: Json } {
  const [target, text] = splitSetting(setting, "PATH=VALUE, such as parts.cell.capacity=500", place);
  const path = resolvePath(design, target, place, text.trim().startsWith("{"));
  return { path, value: typedValue(design, path, text, parseJson) };
}
