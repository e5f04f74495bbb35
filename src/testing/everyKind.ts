import { bus, cell, converter, core, curve, load, source, supercap } from "./parts";
import { designOf } from "./simulate";

const cold = curve("factor", [-20, 25], [0.5, 1]);
const steps = [{ set: "gate", state: "on" }, { run: 5 }, { set: "gate", state: "off" }];

/** A sound design with every kind of part, most keys of format 2, and files for its light and its temperature. */
export const everyKind = designOf(
  {
    main: bus(),
    io: { kind: "functional_bus" },
    cell: cell({
      resistance: 1,
      rc: [{ resistance: "500 mΩ", time_constant: "3 s" }],
      resistance_factor: cold,
      capacity_factor: cold,
      self_discharge_factor: cold,
      rechargeable: true,
      series: 1,
      parallel: 2,
      soc_restart: 10,
    }),
    shunt: { kind: "resistor", power: "main", resistance: "1 kΩ" },
    backup: supercap({ power: "shunt", esr: 2, v_max: 5 }),
    tank: { kind: "capacitor", power: "main", capacitance: "100 µF", esr: 0.1, leakage: "1 uA" },
    charger: { kind: "charger", power: "main", mppt: 80, v_max: 4.2, current_limit: 20, temperature_min: -5 },
    pv: {
      kind: "panel",
      power: "charger",
      voc: 5,
      isc: 10,
      vmp: 4,
      imp: 9,
      light: { input_file: "sun.txt", period: "1 h" },
    },
    block: { kind: "diode", power: "main", forward: "200 mV", resistance: 10 },
    usb: source(5, 0.1, "block"),
    buck: converter({
      topology: "buck",
      current_limit: 50,
      shutdown: "1 uA",
      efficiency_curves: [{ input_voltage: 4, ...curve("efficiency", [0, 10], [80, 90]) }],
    }),
    mcu: core({ steps, period: "1 min" }, { power: "buck", bus: "io", vref: 3, v_off: 1.8, v_on: 2 }),
    gate: { kind: "switch", power: "main", resistance: 1, initial_state: "off" },
    rail: bus(undefined, "gate"),
    probe: load(0, {
      power: "rail",
      states: { on: { power: "2 mW", current_factor: cold }, heat: { resistance: 100 } },
    }),
  },
  "1 h",
  {
    milliwatt: 2,
    simulation: { duration: "1 h", temperature: { input_file: "air.csv", unit: "°C" }, at_outage: "wait" },
    files: { "air.csv": { text: "time (h),air\n0,-10\n1,5\n" }, "sun.txt": { text: "0\n800\n" } },
  },
);
