import { expect, test } from "vitest";
import { digitise, maximumPowerPoint } from "./digitise";

const x = {
  pixels: [
    [100, 400],
    [500, 400],
  ],
  values: [0.001, 10],
  isLog: true,
};
const y = {
  pixels: [
    [100, 400],
    [100, 0],
  ],
  values: [0, 100],
  isLog: false,
};

test("points on a logarithmic and a linear axis come out by rising x", () => {
  expect(
    digitise(x, y, [
      [400, 40],
      [200, 200],
      [250, 100],
    ]),
  ).toEqual([
    [0.01, 50],
    [0.03162, 75],
    [1, 90],
  ]);
});

test("a tilted scan reads the same", () => {
  const tilt = ([px, py]) => [px * Math.cos(0.1) - py * Math.sin(0.1), px * Math.sin(0.1) + py * Math.cos(0.1)];
  const [tiltedX, tiltedY] = [x, y].map((axis) => ({ ...axis, pixels: axis.pixels.map(tilt) }));
  expect(digitise(tiltedX, tiltedY, [tilt([400, 40])])).toEqual([[1, 90]]);
});

test.each([
  [{ ...x, values: [0, 10] }, "above zero"],
  [{ ...x, values: [1, 1] }, "different values"],
  [{ ...x, pixels: y.pixels }, "along that axis"],
])("marks that cannot span an axis are refused", (marks, cause) => {
  expect(() => digitise(marks, y, [])).toThrow(cause);
});

test("the maximum power point may lie at a knee or between two points", () => {
  expect(
    maximumPowerPoint([
      [0, 10],
      [3, 9],
      [4, 0],
    ]),
  ).toEqual([3, 9]);
  expect(
    maximumPowerPoint([
      [0, 10],
      [4, 0],
    ]),
  ).toEqual([2, 5]);
});
