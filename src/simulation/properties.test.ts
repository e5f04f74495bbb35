import fc from "fast-check";
import { expect, test } from "vitest";
import { parseQuantity } from "../design/quantity";
import { openDesign } from "../formats/designFile";
import { formatJson } from "../formats/formatJson";
import { batteryless, designs, mixed } from "../testing/randomDesigns";
import { simulate } from "../testing/simulate";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: 400 };

const FAMILIES = [
  ["batteries", designs],
  ["supercapacitors", batteryless],
  ["both kinds of storage", mixed],
];

test.each(FAMILIES)("energy balances to 1e-9 of the flow with %s", (_, designs) => {
  fc.assert(
    fc.property(designs, (design) => {
      const { energy_mJ, parts } = simulate(design);
      const { harvested, from_storage, loads, losses, unused } = energy_mJ;
      const flow = harvested + Math.abs(from_storage);
      expect(Math.abs(harvested + from_storage - loads - losses - unused)).toBeLessThanOrEqual(1e-9 * flow);
      expect(Math.min(losses, unused)).toBeGreaterThanOrEqual(-1e-9 * flow);
      expect(JSON.stringify(parts)).not.toContain("null");
    }),
    settings,
  );
});

test("a supercapacitor gives and leaks what ½·C·V² has lost, and every moment of a load is in one state", () => {
  fc.assert(
    fc.property(batteryless, (design) => {
      const { parts, end, energy_mJ } = simulate(design);
      for (const [name, { kind, capacitance, v_init, v_max }] of Object.entries(design.parts)) {
        if (kind !== "supercap") continue;
        const storedMj = (volts) => 500 * parseQuantity(capacitance, "capacitance").value * volts ** 2;
        const { energy_mJ: given, loss_mJ, voltage_end, powered_s } = parts[name];
        const error = given + loss_mJ - (storedMj(v_init) - storedMj(voltage_end));
        expect(Math.abs(error)).toBeLessThanOrEqual(1e-5 * (storedMj(v_max) + energy_mJ.harvested));
        expect(powered_s + parts.mcu.states.unpowered.time_s).toBeCloseTo(end.time_s, 6);
        expect(parts.mcu.states.unpowered.energy_mJ).toBe(0);
      }
    }),
    { ...settings, numRuns: 200 },
  );
});

test.each(FAMILIES)("slices of any size give the same bytes with %s", (_, designs) => {
  fc.assert(
    fc.property(
      designs,
      (design) => void expect(JSON.stringify(simulate(design, 7))).toBe(JSON.stringify(simulate(design))),
    ),
    { ...settings, numRuns: 50 },
  );
});

test("a saved design reopens equal, with its text and unknown keys", () => {
  fc.assert(
    fc.property(designs, fc.string({ unit: "binary" }), fc.jsonValue({ maxDepth: 4 }), (base, name, extra) => {
      const design = { ...base, name, extra };
      expect(JSON.stringify(openDesign(new TextEncoder().encode(formatJson(design)), "saved.json").design)).toBe(
        JSON.stringify(design),
      );
    }),
    settings,
  );
});
