import { expect, test } from "vitest";
import { bus, cell, load } from "../testing/parts";
import { run } from "../testing/simulate";
import { openDesign } from "./designFile";

const open = (text, encoding = "utf8") => openDesign(Buffer.from(text, encoding), "node.json");

test.each([
  ["utf8", "\uFEFF"],
  ["utf16le", "\uFEFF"],
  ["latin1", ""],
])("a design in %s, with comments and a trailing comma, opens", (encoding, mark) => {
  expect(open(`${mark}{"milliwatt": 1, // mine\r\n"name": "2 µA", "parts": {},}`, encoding).design.name).toBe("2 µA");
});

test("Windows-1252's own characters are read, and a stray byte does not spoil UTF-8", () => {
  const nameOf = (name) => open(`{"milliwatt": 1, "name": "${name}", "parts": {}}`, "latin1").design.name;
  expect(nameOf("\x80 \x93a\x94 \x96 \x9f")).toBe("€ “a” – Ÿ");
  expect(nameOf("\xc2\xb5A \xc2\xb5V \xff")).toBe("µA µV \ufffd");
});

test("a newer version and a repeated part are refused", () => {
  expect(() => open('{"milliwatt": 3}')).toThrow(/version 3/);
  expect(() => open('{"milliwatt": 1, "parts": {"a": {},\n"a": {}}}')).toThrow(/node\.json:2:1: .*twice/);
});

const meanOf = (text, keys) => {
  const a = load(0, { profile: { input_file: "i.csv", ...keys } });
  return run({ main: bus(), cell: cell(), a }, "4 s", { files: { "i.csv": { text } } }).parts.a.mean_mA;
};

test.each([
  ["1.5\n2.5\n", { period: "1 s" }],
  ["1,5\r\n2,5\r\n1,5\r\n2,5\r\n", { period: "1 s" }],
  ["time (ms),current (uA)\n0,1500\n1000,2500\n", {}],
  ["TIME (MS),CURRENT (UA)\n0,1500\n1000,2500\n", {}],
  ["My log\n\ntime [s];current [A]\n0;0,0015\n1;0,0025\n;\n", {}],
  ["# t\tI\n0\t1\n2\t4\n3\t2\n", {}],
  ['"x","y"\n9,1.5\n9,2.5\n', { period: "1 s", column: "y" }],
])("the table %j averages 2 mA", (text, keys) => expect(meanOf(text, keys)).toBeCloseTo(2, 12));

test.each([
  ["1\n2\nn/a\n", { period: 1 }, /i\.csv:3: .*"n\/a" is not a number/],
  ["1\n2\n", {}, /profile\.period: /],
  ["a,b\n1.5,2\n", { period: 1 }, /profile\.column: .*a, b/],
  ["t,I\n0,1\n2,1\n1,1\n", {}, /i\.csv:4: .*Time must rise/],
])("the table %j is refused with the place", (text, keys, message) =>
  expect(() => meanOf(text, keys)).toThrow(message),
);
