import type { Design } from "../../design/document";
import { splitSetting } from "../../design/dottedPaths";
import { plural, withoutRounding } from "../../design/format";
import { LIMITS } from "../../design/limits";
import { InputError, quote, type Place } from "../../design/problems";
import { bareUnit, parseQuantity, type Dimension } from "../../design/quantity";
import { boundOf, parameterAt, valueOf, type Parameter, type Value } from "./parameter";

export interface Axis extends Parameter {
  values: Value[];
  /** The values are one logarithmic range. */
  isLogarithmic: boolean;
}

const RANGE = /^([^:]+?)\.\.([^:]+):\s*(\d+)\s*(:\s*log)?$/;
const RANGE_DIGITS = 9;

/** Splits at commas, except inside JSON's quotes and brackets. */
function splitList(list: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [token] of list.matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    if (token === "," && depth === 0) items.push("");
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

/** `number` in the unit of whichever end writes it in fewer digits. */
function textBetween(number: number, ends: Value[], dimension: Dimension): string {
  const options = ends.map(({ text }) => {
    const unit = text.replace(/^(0x[\da-f]+|[+−-]?[\d.,]+(e[+-]?\d+)?)/i, "");
    const worth = parseQuantity(`1${unit}`, dimension).value ?? 1;
    return { digits: String(Number((number / worth).toPrecision(RANGE_DIGITS))), unit };
  });
  const { digits, unit } = options.sort((a, b) => a.digits.length - b.digits.length)[0]!;
  return digits + unit;
}

function rangeValues(design: Design, parameter: Parameter, item: string, place?: Place): Value[] {
  const [, from, to = "", countText, log] = RANGE.exec(item) ?? [];
  if (from === undefined)
    throw InputError.of(`${quote(item)} is not a range. Write FROM..TO:COUNT or FROM..TO:COUNT:log.`, place);
  const [first, last] = [boundOf(design, parameter, from, place), boundOf(design, parameter, to, place)];
  const count = Number(countText);
  if (count < 2 || count > LIMITS.sweepPoints)
    throw InputError.of(`A range has from 2 to ${plural(LIMITS.sweepPoints, "value")}, not ${countText}.`, place);
  if (log && Math.min(first.number, last.number) <= 0)
    throw InputError.of("Both ends of a logarithmic range must be above zero.", place);
  const span = last.number - first.number;
  const between = Array.from({ length: count - 2 }, (_, index) => {
    const share = (index + 1) / (count - 1);
    const number = log
      ? first.number * (last.number / first.number) ** share
      : withoutRounding(first.number + span * share, Math.abs(span));
    const text = parameter.isWhole
      ? String(Math.round(number))
      : textBetween(number, [first, last], parameter.dimension!);
    return valueOf(design, parameter, text, place);
  });
  // Rounding can make neighbours equal.
  return [first, ...between, last].filter(({ number }, index, all) => number !== all[index - 1]?.number);
}

/** Refuses the two ways in which people write a list that would run, but with other values than they mean. */
function checkUnambiguous({ dimension }: Parameter, list: string, items: string[], place?: Place): void {
  if (!dimension || /["[{]/.test(list)) return;
  if (/,\s/.test(list) && /\d,\d/.test(list))
    throw InputError.of("A comma between digits may be a decimal comma or part two values. Write 1.5, or 1, 5.", place);
  const [, last = "", unit = ""] = /^([\d.]+)\s*([^\d.]+)$/.exec(items.at(-1)!) ?? [];
  const numbers = [...items.slice(0, -1), last].map(Number);
  const isRising = numbers.every((number, index) => index === 0 || number > numbers[index - 1]!);
  const differs = unit !== "" && parseQuantity(`1 ${unit}`, dimension).value !== parseQuantity(1, dimension).value;
  if (isRising && differs && numbers.at(-2)! > 0) {
    const message = `Only the last value has a unit, so the others would be in ${bareUnit(dimension)}. Give each its unit.`;
    throw InputError.of(message, place);
  }
}

/** The values of one field, from a list such as `1 mA, 2 mA, 10 mA..1 A:3:log`. */
export function axisOf(design: Design, name: string, list: string, place?: Place): Axis {
  const parameter = parameterAt(design, name, place);
  const items = splitList(list);
  if (items.includes("")) throw InputError.of("A value is empty. Write the values between commas.", place);
  checkUnambiguous(parameter, list, items, place);
  // A file's name may hold two dots as well.
  const isRange = (item: string): boolean => /^[^"[{]+\.\./.test(item) && (!!parameter.dimension || RANGE.test(item));
  const values = items.flatMap((item) =>
    isRange(item) ? rangeValues(design, parameter, item, place) : [valueOf(design, parameter, item, place)],
  );
  return { ...parameter, values, isLogarithmic: items.length === 1 && !!RANGE.exec(items[0]!)?.[4] };
}

/** Reads `PATH=A,B,C` or `PATH=FROM..TO:COUNT`. */
export function parseAxis(design: Design, text: string, place?: Place): Axis {
  const [name, list] = splitSetting(text, "PATH=A,B,C, such as parts.cell.capacity=100,200,500", place);
  return axisOf(design, name, list, place);
}
