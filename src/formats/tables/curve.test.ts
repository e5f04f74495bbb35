import fc from "fast-check";
import { expect, it } from "vitest";
import { readCurve, readPastedCurve, readTable } from ".";

const curve = (text, choice) => readCurve(readTable(text, "f"), choice);
const points = ({ x, y }) => x.values.map((value, at) => [value, y.values[at]]);

it("sorts points, merges a repeated x at its mean, and says both", () => {
  const found = curve("2.5, 4\n1, 1\n2.5, 6\n0.5, 9\n");
  expect(points(found)).toEqual([
    [0.5, 9],
    [1, 1],
    [2.5, 5],
  ]);
  expect(found.assumptions.join()).toMatch(/sorted.*merged/);
});

it.each([
  [
    "0,5\t3,1\r\n1\t4,2\r\n",
    [
      [0.5, 3.1],
      [1, 4.2],
    ],
  ],
  [
    "0\t3,000\n100\t4,200",
    [
      [0, 3],
      [100, 4.2],
    ],
  ],
  [
    "1\t85%\n10\t91,5%",
    [
      [1, 85],
      [10, 91.5],
    ],
  ],
  [
    "10%\t3.4V\n90%\t4V",
    [
      [10, 3.4],
      [90, 4],
    ],
  ],
  [
    "100\t0.5\n1 000\t5",
    [
      [100, 0.5],
      [1000, 5],
    ],
  ],
  ["7\t8", [[7, 8]]],
])("reads the pasted cells %j", (text, wanted) => expect(points(readPastedCurve(text))).toEqual(wanted));

it("turns the file's units, and fractions, into the simulator's", () => {
  const found = curve("Efficiency;Iout (uA)\n0,07;10\n0,9;2000", {
    x: { dimension: "current" },
    y: { dimension: "percent" },
  });
  expect(points(found)).toEqual([
    [0.01, 7],
    [2, 90],
  ]);
  expect([found.x, found.y]).toMatchObject([
    { unit: "uA", isUnitAssumed: false },
    { unit: "fraction", isUnitAssumed: true },
  ]);
});

it("reads one of WebPlotDigitizer's data sets, which differ in length", () => {
  const text = "3.3 V in,,5 V in,\nX,Y,X,Y\n1,80,2,70\n10,90,20,85\n,,200,88\n";
  expect(points(curve(text))).toEqual([
    [1, 80],
    [10, 90],
  ]);
  expect(points(curve(text, { y: { column: "5 V in Y" } }))).toEqual([
    [2, 70],
    [20, 85],
    [200, 88],
  ]);
});

it.each([
  ["1\n2\n", {}, /two columns/],
  ["x,y\n1,2\n2,3\n3,high", {}, /f:4: "high"/],
  ["x (s),y\n1,2", { x: { dimension: "percent" } }, /x\.unit: x is in "s"/],
  ["x,y\n1,2", { y: { column: "z" } }, /y\.column: .*no column "z"/],
])("refuses %j with the cause", (text, choice, message) => expect(() => curve(text, choice)).toThrow(message));

it("reads every number exactly as JavaScript does", () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((whole) => whole / 1e4),
  );
  const isRead = (values) => {
    const text = values.map((value, row) => `${row},${value}`).join("\n");
    expect(curve(`x,y\n${text}`).y.values).toEqual(values.map((value) => value + 0));
  };
  fc.assert(fc.property(fc.array(number, { minLength: 1 }), isRead), { seed: 1 });
});
