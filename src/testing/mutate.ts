import { getIn, isObject, renameKey, setIn, type Json, type Path } from "../design/json";

/** Seeded choices: a linear congruential generator, of which only the high bits are used. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed ^ (seed >>> 15), 0x9e3779b1);
  }

  below(count: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * count);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  /** Applies `change` up to three times, and most often once. */
  repeat<T>(value: T, change: (value: T) => T): T {
    for (let count = this.pick([1, 1, 2, 3]); count > 0; count--) value = change(value);
    return value;
  }
}

const AWKWARD_NAMES = ["constructor", "__proto__", "toString", "valueOf", "hasOwnProperty", "length", "then"];
const NUMBERS = [
  0,
  -1,
  1,
  0.5,
  2,
  100,
  255,
  256,
  1e-15,
  1e-12,
  1e-9,
  1e-300,
  5e-324,
  1e6,
  2 ** 31,
  2 ** 32,
  1e15,
  1e308,
];
const NUMERALS = [
  ...NUMBERS.map(String),
  ..."1e999 -1e308 NaN Infinity -0 0x 0xFFFFFFFF 1,234 -9999 2**99 1/0".split(" "),
];
const MARKS = [
  ...",;:\t\r\n \"'<>&()[]{}/\\.-+*%#$?=\0\ufeffµ\ud800",
  "",
  "..",
  "&#0;",
  "]]>",
  "<!--",
  "$clog2(",
  "'h",
];
const WORDS = [
  ...AWKWARD_NAMES,
  "",
  "a.b",
  "../a",
  "0",
  "off",
  "idle",
  "messy",
  "unpowered",
  "1 ps",
  "1000 y",
  "é\0<&",
];
const SHAPES: Json[] = [null, true, false, [], {}, [[]], [null], [{}], { lut: {} }, { toString: 1, valueOf: 1 }];

export function mutateBytes(dice: Dice, bytes: Uint8Array): Uint8Array {
  return dice.repeat(Uint8Array.from(bytes), (copy) => {
    // Binary formats keep their structure at the two ends.
    const near = dice.below(Math.min(copy.length, 200));
    const at = dice.pick([near, Math.max(0, copy.length - 1 - near), dice.below(copy.length), dice.below(copy.length)]);
    const end = at + dice.pick([1, 2, 4, 40]);
    return dice.pick([
      () => copy.fill(dice.below(256), at, at + 1),
      () => copy.fill(copy[at]! ^ (1 << dice.below(8)), at, at + 1),
      () => copy.fill(dice.pick([0, 0x7f, 0x80, 0xff]), at, end),
      () => copy.copyWithin(dice.below(copy.length), at, end),
      () => Uint8Array.from([...copy.subarray(0, at), ...copy.subarray(dice.pick([end, end, copy.length]))]),
    ])();
  });
}

/** Changes whole numbers, words, marks, lines and XML elements. */
export function mutateText(dice: Dice, original: string): string {
  return dice.repeat(original, (text) => {
    const replace = (pattern: RegExp, by: (found: string, all: string[]) => string): string => {
      const all = [...text.matchAll(pattern)];
      if (all.length === 0) return text + dice.pick(MARKS);
      const { 0: found, index } = dice.pick(all);
      return text.slice(0, index) + by(found, all.map(String)) + text.slice(index + found.length);
    };
    const dropCopyOrSwap = (found: string, all: string[]): string => dice.pick(["", found + found, dice.pick(all)]);
    return dice.pick([
      () => replace(/\d[\d.]*/g, () => dice.pick(NUMERALS)),
      () => replace(/\d+/g, () => String(dice.below(dice.pick([3, 70, 10_000])))),
      () => replace(/[a-z_]+/gi, (_, all) => dice.pick(dice.pick([WORDS, all]))),
      () => replace(/\W/g, (found) => dice.pick(["", found]) + dice.pick(MARKS)),
      () => replace(/.*\n/g, dropCopyOrSwap),
      () => replace(/(?<=>)[^<\n]+(?=<)|(?<==")[^"]*/g, (_, all) => dice.pick(dice.pick([WORDS, NUMERALS, all]))),
      () =>
        replace(
          new RegExp(`<((?:\\w+:)?[${dice.pick(["a-f", "g-o", "p-z"])}]\\w*)[ >][^]*?</\\1>`, "g"),
          dropCopyOrSwap,
        ),
    ])();
  });
}

function pathsIn(value: Json | undefined, path: Path): Path[] {
  const entries = Array.isArray(value) ? [...value.entries()] : isObject(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, child]) => [[...path, key], ...pathsIn(child, [...path, key])]);
}

/** Changes values, types, keys and names, and keeps the JSON well formed. */
export function mutateJson(dice: Dice, original: Json): Json {
  return dice.repeat(original, (json) => {
    const paths = pathsIn(json, []);
    if (paths.length === 0) return dice.pick(SHAPES);
    const path = dice.pick(paths);
    const [value, parent, key] = [getIn(json, path), getIn(json, path.slice(0, -1)), String(path.at(-1))];
    const quantities = paths.filter((each) => /^\d/.test(JSON.stringify(getIn(json, each)).replace('"', "")));
    const extreme = (): Json => setIn(json, dice.pick(quantities) ?? path, dice.pick(NUMBERS));
    return dice.pick([
      extreme,
      extreme,
      extreme,
      () => setIn(json, path, undefined),
      () => setIn(json, path, dice.pick(SHAPES)),
      () => setIn(json, path, dice.pick(WORDS)),
      () => setIn(json, path, getIn(json, dice.pick(paths))),
      () => setIn(json, path, typeof value === "string" ? mutateText(dice, value) : [value!]),
      () => (isObject(parent) ? setIn(json, path.slice(0, -1), renameKey(parent, key, dice.pick(WORDS))) : json),
      // Everywhere at once, so that what refers to the name still finds it.
      () => JSON.parse(JSON.stringify(json).replaceAll(JSON.stringify(key), `"${dice.pick(AWKWARD_NAMES)}"`)) as Json,
    ])();
  });
}
