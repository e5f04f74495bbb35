import { quote } from "./problems";

/** A unit is worth `factor` × 10^`exponent` of the unit that the simulator computes in. */
interface Unit {
  exponent: number;
  factor: number;
}

interface DimensionRules {
  noun: string;
  /** What a number without a unit means. */
  bare: string;
  /** The units that messages offer. */
  offered: string;
  units: ReadonlyMap<string, Unit>;
}

const PREFIXES: Record<string, number> = { p: -12, n: -9, u: -6, m: -3, k: 3, K: 3, M: 6, G: 9 };

function prefixed(symbols: string[], prefixes: string, exponent = 0): [string, Unit][] {
  const spellings = symbols.flatMap((symbol) => [symbol, symbol.toLowerCase(), symbol.toUpperCase()]);
  return spellings.flatMap((symbol) =>
    ["", ...prefixes].map((prefix): [string, Unit] => [
      prefix + symbol,
      { exponent: exponent + (PREFIXES[prefix] ?? 0), factor: 1 },
    ]),
  );
}

function multiples(names: string, factor: number): [string, Unit][] {
  return names.split(" ").map((name) => [name, { exponent: 0, factor }]);
}

function rules(noun: string, bare: string, offered: string, ...units: [string, Unit][][]): DimensionRules {
  return { noun, bare, offered, units: new Map(units.flat()) };
}

export const DAY_SECONDS = 86_400;
export const YEAR_SECONDS = 365 * DAY_SECONDS;

/** Quantities are computed in V, mA, mAh, Ω, F, Hz, mW, mJ, percent, °C, bytes and seconds. */
const DIMENSIONS = {
  voltage: rules("a voltage", "V", "mV, V", prefixed(["V"], "umk")),
  current: rules("a current", "mA", "nA, uA, mA, A", prefixed(["A"], "pnum", 3)),
  charge: rules("a charge", "mAh", "uAh, mAh, Ah", prefixed(["Ah"], "num", 3)),
  resistance: rules("a resistance", "Ω", "mΩ, Ω, kΩ, ohm", prefixed(["Ω", "Ohm", "Ohms"], "mkKM")),
  capacitance: rules("a capacitance", "F", "uF, mF, F", prefixed(["F"], "pnum")),
  frequency: rules("a frequency", "Hz", "Hz, kHz, MHz, GHz", prefixed(["Hz"], "kKMG")),
  power: rules("a power", "mW", "uW, mW, W", prefixed(["W"], "num", 3)),
  energy: rules("an energy", "mJ", "uJ, mJ, J, kJ", prefixed(["J"], "numk", 3)),
  percent: rules("a percentage", "%", "%", multiples("% percent", 1)),
  bytes: rules(
    "a size or an address",
    "B",
    "B, KiB, MiB",
    multiples("B byte bytes", 1),
    multiples("KiB", 1024),
    multiples("MiB", 1024 ** 2),
  ),
  time: rules(
    "a time",
    "ms",
    "ns, us, ms, s, min, h, d, y",
    prefixed(["s", "sec"], "pnum"),
    multiples("second seconds", 1),
    multiples("min minute minutes", 60),
    multiples("h hour hours", 3600),
    multiples("d day days", DAY_SECONDS),
    multiples("y year years", YEAR_SECONDS),
  ),
  temperature: rules("a temperature", "°C", "°C", multiples("°C oC C degC celsius", 1)),
  number: rules("a number", "", "", multiples("", 1)),
};

export type Dimension = keyof typeof DIMENSIONS;
export type Parsed = { value: number; error?: undefined } | { value?: undefined; error: string };

export function bareUnit(dimension: Dimension): string {
  return DIMENSIONS[dimension].bare;
}

/** NFKC turns the micro and ohm signs into Greek letters, and odd spaces into plain ones. */
function normalise(text: string): string {
  return text.normalize("NFKC").replaceAll("μ", "u").replaceAll("−", "-").trim();
}

/** What one `unit` is worth in the unit that the simulator computes in. */
export function unitValue(unit: string, dimension: Dimension): number | undefined {
  const found = DIMENSIONS[dimension].units.get(normalise(unit));
  return found && Number(`1e${found.exponent}`) * found.factor;
}

/** A decimal comma is accepted, except where it might group thousands. */
function readDigits(digits: string): { plain: string; error?: undefined } | { error: string } {
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    return { error: `is ambiguous: write ${digits.replace(",", "")} or ${digits.replace(",", ".")}` };
  }
  if (/^[+-]?\d{1,3}(,\d{3})+(\.\d+)?$/.test(digits) && !/^[+-]?0,/.test(digits)) {
    return { plain: digits.replaceAll(",", "") };
  }
  if (/^[+-]?(\d+[.,]?\d*|[.,]\d+)$/.test(digits)) return { plain: digits.replace(",", ".") };
  return { error: "is not a number" };
}

export function parseQuantity(input: unknown, dimension: Dimension): Parsed {
  const { noun, bare, offered, units } = DIMENSIONS[dimension];
  const text = typeof input === "string" || typeof input === "number" ? normalise(String(input)) : "";
  const whole = dimension === "bytes" || dimension === "number";
  if (whole && /^0x[\da-f]{1,13}$/i.test(text)) return { value: Number(text) };

  const match = text.length <= 100 ? /^([+-]?[\d.,]+)(?:e([+-]?\d{1,4}))?\s*(.*)$/is.exec(text) : null;
  if (!match) return { error: `${quote(input)} is not ${noun}. Write a number${bare && `, such as "2 ${bare}"`}.` };
  const [, digits = "", exponent = "0", unitName] = match;
  const number = readDigits(digits);
  if (number.error !== undefined) return { error: `${quote(input)} ${number.error}.` };
  const unit = units.get(unitName || bare);
  if (!unit) {
    const advice = offered ? `Use one of ${offered}.` : "Write it without a unit.";
    return { error: `${quote(input)} is not ${noun}: the unit ${quote(unitName)} does not fit. ${advice}` };
  }
  // Shifting the decimal exponent keeps "2 uA" and 0.002 the very same number.
  const value = Number(`${number.plain}e${Number(exponent) + unit.exponent}`) * unit.factor;
  return Number.isFinite(value) ? { value: value + 0 } : { error: `${quote(input)} is too large.` };
}
