import fc from "fast-check";
import { expect, test } from "vitest";
import { openDesign, saveDesign } from "../formats/designFile";
import { designOf, simulate } from "../testing/simulate";

const cell = { kind: "battery", power: "bus", capacity: 100, ocv: 4 };
const regulated = { kind: "power_bus", vref: 4 };
const unregulated = { kind: "power_bus" };
const core = (mA: number, rest = {}) => ({
  kind: "core",
  power: "bus",
  states: { active: { current: mA }, sleep: { current: mA } },
  ...rest,
});
const pulsed = (mA: number, steps: object[], rest = {}) => ({
  states: { active: { current: mA }, sleep: { current: 0 } },
  workload: { type: "steps", steps, ...rest },
});
const switching = { kind: "converter", power: "bus", efficiency: 80 };
const linear = { kind: "converter", power: "bus", type: "linear" };
const hour = (parts: object) => simulate(designOf({ bus: regulated, cell, ...parts }, "1 h"));

test.each([
  ["a switching converter", { c: switching, cpu: core(8, { vref: 2, power: "c" }) }, 5],
  [
    "a linear converter with quiescent current",
    { c: { ...linear, quiescent: 1 }, cpu: core(8, { vref: 2, power: "c" }) },
    9,
  ],
  ["a regulated bus", { cpu: core(8, { vref: 2 }) }, 4],
  ["an unregulated bus", { bus: unregulated, cpu: core(8) }, 8],
  [
    "a second rail",
    { c: switching, rail: { kind: "power_bus", vref: 2, power: "c" }, cpu: core(8, { vref: 2, power: "rail" }) },
    5,
  ],
  ["two batteries", { other: cell, cpu: core(8, { vref: 4 }) }, 4],
])("an 8 mA load on %s draws the closed-form charge", (_, parts, mAh) => {
  expect(hour(parts).parts.cell!.charge_mAh).toBeCloseTo(mAh, 9);
});

test.each([
  ["a switching converter", { c: switching }, 5, 8],
  ["a linear converter", { c: linear }, 5, 8],
  ["no converter", {}, 5, 10],
])("an 8 mA source behind %s charges by the closed form", (_, parts, vref, mAh) => {
  const sun = { kind: "source", vref, iref: 8, power: "c" in parts ? "c" : "bus" };
  expect(hour({ ...parts, sun, cell: { ...cell, soc_init: 50 } }).parts.cell!.charge_mAh).toBeCloseTo(-mAh, 9);
});

test("a full battery leaves a surplus unused", () => {
  expect(hour({ sun: { kind: "source", vref: 4, iref: 1, power: "bus" } }).energy_mJ.unused).toBeCloseTo(14_400, 6);
});

test("a battery empties at capacity over current, and a shorter run estimates that", () => {
  expect(hour({ cpu: core(200, { vref: 4 }) }).end).toMatchObject({
    reason: "battery_empty",
    time_s: expect.closeTo(1800, 6),
  });
  expect(hour({ cpu: core(10, { vref: 4 }) })).toMatchObject({
    lifetime_estimated: true,
    lifetime_s: expect.closeTo(36_000, 5),
  });
});

test("a brown-out is located where the voltage meets the cutoff", () => {
  const ocv = { lut: { input_values: [0, 100], voltage_values: [3, 4] } };
  const { end } = hour({ bus: unregulated, cell: { ...cell, ocv, resistance: 1, cutoff: 3.4 }, cpu: core(100) });
  expect(end).toMatchObject({ reason: "brown_out", time_s: expect.closeTo(1800, 4) });
});

test("a microsecond pulse keeps its length after twenty years", () => {
  const cpu = core(0, { vref: 4, ...pulsed(10, [{ sleep: "20 y" }, { run: "1 us" }], { repeat: 1 }) });
  const { parts, end } = simulate(designOf({ bus: regulated, cell, cpu }, "21 y"));
  expect(end.reason).toBe("workload_done");
  expect(parts.cpu!.states!.active).toEqual({ time_s: expect.closeTo(1e-6, 15), energy_mJ: expect.closeTo(4e-5, 14) });
});

const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: 100 }).map((n) => low + ((high - low) * n) / 100);
const link = fc.constantFrom(undefined, { ...switching, quiescent: 0.01 }, linear);
const designs = fc
  .record({
    bus: fc.constantFrom({ kind: "power_bus", vref: 3.3 }, unregulated),
    load: link,
    source: link,
    mA: between(0, 50),
    sunMa: between(0, 20),
    sunVolts: between(3.4, 5),
    resistance: between(0, 20),
    soc: between(1, 100),
    leak: between(0, 5),
  })
  .map(({ bus, load, source, mA, sunMa, sunVolts, resistance, soc, leak }) =>
    designOf(
      {
        bus,
        load,
        source,
        cell: {
          ...cell,
          capacity: 5,
          soc_init: soc,
          resistance,
          self_discharge: leak,
          ocv: { lut: { input_values: [0, 20, 100], voltage_values: [2.8, 3.5, 4.2] } },
        },
        cpu: core(0, {
          vref: 3.3,
          power: load ? "load" : "bus",
          ...pulsed(mA, [{ run: "1 min" }], { period: "5 min" }),
        }),
        sun: { kind: "source", vref: sunVolts, iref: sunMa, power: source ? "source" : "bus" },
      },
      "2 h",
    ),
  );

test("energy balances to 1e-9 of the flow on random designs", () => {
  fc.assert(
    fc.property(designs, (design) => {
      const { residual, ...flows } = simulate(design).energy_mJ;
      expect(Math.abs(residual)).toBeLessThanOrEqual(1e-9 * Math.max(...Object.values(flows).map(Math.abs)));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a saved design reopens equal", () => {
  fc.assert(
    fc.property(designs, (design) => {
      expect(openDesign(new TextEncoder().encode(saveDesign(design)), "test.json").design).toEqual(design);
    }),
    { seed: 1 },
  );
});
