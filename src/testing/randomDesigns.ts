import fc from "fast-check";
import { bus, cell, converter, core, curve, load, source, supercap } from "./parts";
import { designOf } from "./simulate";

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

export const designs = designsWith(battery.map(cell));
export const batteryless = designsWith(capacitor);
export const mixed = designsWith(fc.oneof(capacitor, battery.map(cell)));

const step = fc.oneof(
  either(1, 7, 40).map((run) => ({ run })),
  either(30, 900, 2500).map((sleep) => ({ sleep })),
  either({ read: "radio", size: 2 }, { write: "radio", data: [1, 2] }, { set: "radio", state: "send" }),
);
const workload = fc.record({
  period: either("2 s", "3 s", "5 s", undefined),
  repeat: either(true, true, true, 1500),
  steps: fc.array(step, { maxLength: 3 }).map((steps) => [...steps, { run: 5 }, { sleep: 800 }]),
});

/** The same power trees under thousands of short periods, with up to two cores and a radio that has timed states. */
export const periodicDesigns = fc
  .record({
    design: fc.oneof({ arbitrary: designs, weight: 3 }, { arbitrary: mixed, weight: 1 }),
    workloads: fc.array(workload, { minLength: 1, maxLength: 2 }),
    sendMs: either(20, 2400),
    // Most batteries should last long enough to be skipped through.
    enlargement: either(1, 10, 100),
    idle: either({}, {}, { delay: 600, next: "send" }),
  })
  .map(({ design, workloads: [first, second], sendMs, idle, enlargement }) => {
    const { parts, files } = structuredClone(design);
    for (const part of Object.values(parts)) if (part.capacity) part.capacity *= enlargement;
    const states = {
      idle: { current: "1 uA", ...idle },
      read: { current: 1, delay: 5 },
      write: { current: 2, delay: 10, next: "send" },
      send: { current: 3, delay: sendMs },
    };
    const radio = load(0, { vref: 3, bus: "io", register_memory: 4, initial_state: "idle", states });
    const mcu = core(first, { vref: 3, bus: "io", power: parts.mcu.power });
    const other = second && core(second, { vref: 3, bus: "io" });
    return designOf({ ...parts, io: { kind: "functional_bus" }, radio, mcu, other }, "4 h", { files });
  });
