import { expect } from "@playwright/test";
import fc from "fast-check";
import { test } from "./app";

const MOVES = 60;
const SEED = Number(process.env.SEED ?? 1);
const PARTS = ["Battery", "Core", "Sensor", "Constant load", "Switching", "Power bus"];
const NAMES = ["constructor", "__proto__", "toString", "a", "b"];

test("a seeded walk of edits, undos, redos and reloads never loses or corrupts the design", async ({ app, page }) => {
  test.slow();
  const read = async () => JSON.stringify((await app.save()).design);
  const choose = async (pick) => {
    const names = Object.keys(JSON.parse(history[at]).parts);
    await app.command(`Select ${names[pick % names.length]}`);
    await expect(page.locator(".react-flow__node:focus")).toHaveCount(1);
  };
  const onPart = (act) => async (pick) => {
    await choose(pick);
    await act(pick);
  };
  const edits = [
    (pick) => app.paletteItem(PARTS[pick % PARTS.length]).click(),
    (pick) => app.type("Run for", `${1 + (pick % 9)} min`),
    onPart(() => page.keyboard.press("Control+d")),
    onPart(() => page.keyboard.press("Delete")),
    onPart(() => page.keyboard.press("ArrowDown")),
    onPart((pick) => app.type("Part name", NAMES[pick % NAMES.length])),
  ];
  await app.type("Run for", "10 min");
  let history = [await read()];
  let at = 0;
  await page.reload();
  for (const [move, pick] of fc.sample(fc.noBias(fc.tuple(fc.nat(10), fc.nat(1000))), { seed: SEED, numRuns: MOVES })) {
    if (move < edits.length) {
      await edits[move](pick);
      const design = await read();
      if (design !== history[at]) history = [...history.slice(0, ++at), design];
      // A wire names a part that exists.
      const { parts } = JSON.parse(design);
      const targets = Object.values(parts).flatMap(({ power, bus }) => [power, bus].filter(Boolean));
      expect(targets.filter((target) => !Object.hasOwn(parts, target))).toEqual([]);
      continue;
    }
    if (move === 10) {
      await page.reload();
      [history, at] = [[history[at]], 0];
    } else {
      const isUndo = move < 9;
      await page.keyboard.press(isUndo ? "Control+z" : "Control+Shift+z");
      at = Math.max(0, Math.min(history.length - 1, at + (isUndo ? -1 : 1)));
    }
    expect(await read()).toBe(history[at]);
  }
});
