import { expect, test } from "vitest";
import { bus, cell, converter, designOf, load, run } from "../testing/simulate";
import { analyse } from "./analyse";
import { formatQuantity } from "./format";
import { describeProblem, isError } from "./problems";
import { parseQuantity } from "./quantity";

test.each([
  ["2 uA", "current", 0.002],
  ["2µA", "current", 0.002],
  ["0,002", "current", 0.002],
  ["1.5 Ah", "charge", 1500],
  ["64 MHz", "frequency", 64e6],
  [30, "time", 0.03],
  ["30", "time", 0.03],
  ["1 y", "time", 31_536_000],
  ["0x100", "bytes", 256],
])("%j as %s is %d", (text, dimension, value) => expect(parseQuantity(text, dimension)).toEqual({ value }));

test.each([["2 V"], [""], [null], ["1,500"], ["1e999"], ["2 MA"]])("%j is no current", (text) => {
  expect(parseQuantity(text, "current")).toEqual({ error: expect.any(String) });
});

test("figures have three digits and a prefix", () => {
  expect([0.00243, 0.99996, 0].map((mA) => formatQuantity(mA, "current"))).toEqual(["2.43 µA", "1.00 mA", "0 A"]);
  expect(formatQuantity(312 * 86_400, "time")).toBe("312 d");
});

const io = { kind: "functional_bus" };
const sensor = (keys) => load(1, { vref: 3, bus: "io", register_memory: 16, ...keys });
const analysed = (parts) => analyse(designOf({ main: bus(3), io, cell: cell(), ...parts }));

test("sensors follow each other, and the next follows a pinned one", () => {
  const { memoryMap } = analysed({ a: sensor(), b: sensor({ offset: "0x100" }), c: sensor() });
  expect(memoryMap.map(({ base }) => base)).toEqual([0x20000000, 0x20000100, 0x20000110]);
});

test.each([
  [{ a: sensor(), b: sensor({ offset: 8 }) }, /^parts\.b\.offset: .*overlaps "a"/],
  [{ cell: cell({ capacity: undefined }) }, /^parts\.cell\.capacity: "capacity" is missing/],
  [{ a: sensor({ power: "mian" }) }, /^parts\.a\.power: .*Did you mean "main"/],
  [{ a: sensor({ power: undefined }) }, /^parts\.a\.power: .*no power/],
  [{ a: sensor({ vref: undefined }) }, /^parts\.a\.vref: /],
  [{ c: converter(), a: sensor({ power: "c" }), b: sensor({ power: "c" }) }, /^parts\.b\.power: .*serves one part/],
  [{ c: converter({ type: "linear" }), a: sensor({ power: "c", vref: 5 }) }, /^parts\.c\.type: .*step up/],
  [{ c: converter(), low: bus(2, "c"), cell: cell({ power: "low" }) }, /^parts\.cell\.power: .*main bus/],
  [{ main: bus(), spare: cell() }, /^parts\.main\.vref: .*there are 2/],
  [
    { a: sensor({ states: { on: { current: 1, delay: 0, next: "on" } } }) },
    /^parts\.a\.states\.on\.delay: No time passes/,
  ],
  [{ "2nd": sensor() }, /C identifier/],
])("mistake %# gives one error that names its field", (parts, message) => {
  expect(analysed(parts).problems.filter(isError).map(describeProblem)).toEqual([expect.stringMatching(message)]);
});

test("parts may be named constructor and __proto__", () => {
  const { parts } = run({ main: bus(), constructor: cell(), ["__proto__"]: load(1) });
  expect(Object.entries(parts).map(([name, part]) => [name, part.charge_mAh])).toEqual([
    ["main", 1],
    ["constructor", 1],
    ["__proto__", 1],
  ]);
});
