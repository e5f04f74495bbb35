import { expect, test } from "vitest";
import { setIn } from "./json";
import { lockedChange } from "./lesson";

const lesson = {
  milliwatt: 2,
  simulation: { duration: "1 d", temperature: { input_file: "frost.csv" } },
  parts: {},
  lesson: {},
  files: { "frost.csv": { text: "-20" } },
};

test("a student cannot escape a lesson's temperature through its file or an older format", () => {
  const warmed = setIn(lesson, ["files", "frost.csv", "text"], "25");
  expect(lockedChange(lesson, warmed).path).toEqual(["files", "frost.csv", "text"]);
  expect(lockedChange(lesson, { ...lesson, milliwatt: 1 }).path).toEqual(["milliwatt"]);
  expect(lockedChange({ ...lesson, milliwatt: 1 }, lesson)).toBeUndefined();
});
