import { expect, it } from "vitest";
import { formatQuantity } from "./format";
import { parseQuantity } from "./quantity";

it.each([
  ["2 uA", "current", 0.002],
  ["2µA", "current", 0.002],
  ["1.5 Ah", "charge", 1500],
  ["64 MHz", "frequency", 64e6],
  ["100 mF", "capacitance", 0.1],
  [30, "time", 0.03],
  ["30", "time", 0.03],
  ["1 y", "time", 31_536_000],
  ["0x100", "bytes", 256],
  ["0,002", "current", 0.002],
  ["3,3 V", "voltage", 3.3],
])("reads %s as a %s", (text, dimension, value) => expect(parseQuantity(text, dimension)).toEqual({ value }));

it.each([
  ["", /not a current/],
  [null, /not a current/],
  ["3 V", /does not fit/],
  ["3 MA", /does not fit/],
  ["1,234", /ambiguous/],
])("refuses %j as a current", (text, message) => expect(parseQuantity(text, "current").error).toMatch(message));

it.each([
  [0.00243, "current", "2.43 µA"],
  [0.9997, "current", "1.00 mA"],
  [0, "current", "0 A"],
  [5400, "time", "1.50 h"],
])("writes %d of %s as %s", (value, dimension, text) => expect(formatQuantity(value, dimension)).toBe(text));
