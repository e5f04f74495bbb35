// Botoks and the Game Boy were measured by Hannah Brunner and the Simba authors, TU Graz.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { asDesign } from "../../design/document";
import { curve } from "../../testing/parts";
import { SHARED, hasShared } from "../../testing/shared";
import { simulate } from "../../testing/simulate";

const read = (device, file) => readFileSync(join(SHARED, "measured", device, file), "utf8");
const rowsOf = (text) =>
  text
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((row) => row.split(","));

/** Every row of a device's measurements, with its period in seconds and the simulated one: NaN if it never starts. */
function periodsOf(device, duration) {
  return rowsOf(read(device, "measured.csv")).map((row) => {
    const [microfarads, v_on, onSeconds, offSeconds] = row.slice(-5).map(Number);
    const points = rowsOf(read(device, `iv_${row.slice(0, -5).join("_")}.csv`));
    const [volts, mA] = [0, 1].map((column) => points.map((point) => Number(point[column])));
    const design = JSON.parse(read(device, "design.json"));
    design.simulation.duration = duration;
    Object.assign(design.parts.cap, { capacitance: `${microfarads} uF`, v_on });
    design.parts.panel.curve = curve("current", volts, mA);
    // It starts at v_off, so its first loss of power ends one whole period.
    expect(design.parts.cap.v_init).toBe(design.parts.cap.v_off);
    const { outages, lifetime_s } = simulate(asDesign(design));
    return { measured: onSeconds + offSeconds, simulated: outages > 0 ? lifetime_s : NaN };
  });
}

function meanErrorPercent(rows) {
  const errors = rows.map(({ measured, simulated }) => Math.abs(simulated / measured - 1)).filter(Number.isFinite);
  return (100 * errors.reduce((sum, error) => sum + error)) / errors.length;
}

describe.skipIf(!hasShared)("against measured hardware", () => {
  test("Botoks is wrong about starting in at most 1 of 24 conditions, and within 8 % on the period", async (context) => {
    const rows = periodsOf("botoks", "5 s");
    const wrong = rows.filter(({ measured, simulated }) => Number.isNaN(measured) !== Number.isNaN(simulated));
    await context.annotate(`Wrong about starting: ${wrong.length}; mean error: ${meanErrorPercent(rows).toFixed(2)} %`);
    expect(rows).toHaveLength(24);
    expect(wrong.length).toBeLessThanOrEqual(1);
    expect(meanErrorPercent(rows)).toBeLessThanOrEqual(8);
  });

  test("the Game Boy starts in all 18 conditions, and is within 6 % on the period", async (context) => {
    const rows = periodsOf("game-boy", "60 s");
    await context.annotate(`Mean error: ${meanErrorPercent(rows).toFixed(2)} %`);
    expect(rows.filter(({ simulated }) => simulated > 0)).toHaveLength(18);
    expect(meanErrorPercent(rows)).toBeLessThanOrEqual(6);
  });
});
