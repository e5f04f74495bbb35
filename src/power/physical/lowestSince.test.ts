import { expect, test } from "vitest";
import { LowestSince } from "./lowestSince";

test("it gives the lowest value since each earlier point", () => {
  const lowest = new LowestSince();
  for (const value of [5, 1, 4, 2, 6, 3, 7]) lowest.add(value);
  expect([0, 1, 2, 3, 4, 5, 6, 7].map((position) => lowest.since(position))).toEqual([1, 1, 2, 2, 3, 3, 7, Infinity]);
});
