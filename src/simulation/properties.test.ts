import fc from "fast-check";
import { expect, test } from "vitest";
import { parseQuantity } from "../design/quantity";
import { openDesign } from "../formats/designFile";
import { formatJson } from "../formats/formatJson";
import { bus, cell, converter, core, curve, load, source, supercap } from "../testing/parts";
import { designOf, simulate } from "../testing/simulate";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const either = fc.constantFrom;

const link = fc.oneof(
  fc.constant(undefined),
  fc.record({ type: fc.constant("linear"), quiescent: either(0, "2 uA") }),
  fc.record({ efficiency: between(40, 100), quiescent: either(0, "1µA") }),
  either("current", "voltage").map((input_variable) => ({
    input_variable,
    ...curve("efficiency", [0.01, 2, 20], [55, 92, 80]),
  })),
);
const battery = fc.record({
  capacity: between(0.5, 20),
  soc_init: fc.oneof(fc.constant(100), between(5, 100)),
  ocv: either(3.7, "messy", curve("voltage", [0, 20, 100], [2.5, 3.5, 4.2])),
  resistance: either(0, 8, "messy", curve("resistance", [0, 100], [40, 2])),
  self_discharge: either(0, 20),
  cutoff: either(0, 2.9),
});

const capacitor = fc
  .record({
    capacitance: either("200 mF", "1 F", "10 F"),
    v_init: fc.oneof(either(0, 3.3, 4.2), between(0, 4.2)),
    v_on: either(3.3, 3.6, 4.2),
    v_off: either(0, 1.8, 3, 3.2),
    v_max: fc.constant(4.2),
    leakage: either(0, "5 uA", "1 mA"),
  })
  .map(supercap);

/** Valid designs with every way of wiring a part. */
const designsWith = (store) =>
  fc
    .record({
      vref: either(undefined, 3.3),
      railLink: link,
      cells: fc.array(fc.tuple(store, link), { maxLength: 3 }),
      firstCell: store,
      sources: fc.array(fc.tuple(between(3.3, 4.5), between(0, 6), fc.boolean(), link), { maxLength: 3 }),
      loads: fc.array(fc.tuple(between(0, 2), either(1.8, 3), either("main", "low"), link), { maxLength: 4 }),
      coreLink: link,
      pulse: between(1, 9000),
      light: fc.array(between(0, 1200), { minLength: 1, maxLength: 6 }),
    })
    .map(({ vref, railLink, cells, firstCell, sources, loads, coreLink, pulse, light }) => {
      const parts = { main: vref ? bus(vref, undefined) : bus() };
      const add = (name, part, via, rail = "main") => {
        if (via) parts[`${name}_c`] = converter({ ...via, power: rail });
        parts[name] = { ...part, power: via ? `${name}_c` : rail };
      };
      add("low", bus(3.2), railLink ?? {});
      for (const [index, [part, via]] of (vref ? cells : [[firstCell]]).entries()) add(`cell${index}`, part, via);
      for (const [index, [volts, mA, varies, via]] of sources.entries()) {
        const series = (key, values) => ({ input_file: "light", period: "20 min", ...curve(key, [100, 1000], values) });
        add(
          `sun${index}`,
          varies ? source(series("voltage", [2.5, volts]), series("current", [mA / 9, mA])) : source(volts, mA),
          via,
        );
      }
      for (const [index, [mA, volts, rail, via]] of loads.entries())
        add(`load${index}`, load(mA, { vref: volts }), via, rail);
      add("mcu", core({ period: "2 min", steps: [{ run: pulse }] }, { vref: 3 }), coreLink);
      return JSON.parse(JSON.stringify(designOf(parts, "6 h", { files: { light: { text: light.join("\n") } } })));
    });

const designs = designsWith(battery.map(cell));
const batteryless = designsWith(capacitor);
const mixed = designsWith(fc.oneof(capacitor, battery.map(cell)));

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
