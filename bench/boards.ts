import type { Design } from "../src/design/document";
import type { Json } from "../src/design/json";
import { runDesign, runToDuration } from "./command";
import { changed } from "./designs";
import type { Figure } from "./figure";

const MOST_MEGABYTES = 300;
/** Ten years may take this much more memory than one. */
const MOST_MEMORY_GROWTH = 1.2;
const YEAR_HOURS = 365 * 24;

const curve = (key: string, inputs: number[], outputs: number[]): Json => ({
  lut: { input_values: inputs, [`${key}_values`]: outputs },
});

/** The figures of both designs are typical ones, made up for the benchmark. */
export const BUFFERED_COIN_CELL: Design = {
  milliwatt: 2,
  simulation: { duration: "20 y" },
  parts: {
    rail: { kind: "power_bus" },
    cell: {
      kind: "battery",
      power: "rail",
      capacity: 225,
      ocv: curve("voltage", [0, 5, 10, 30, 60, 95, 100], [1.9, 2.45, 2.6, 2.82, 2.96, 2.98, 3.2]),
      resistance: curve("resistance", [0, 10, 30, 60, 100], [110, 47, 20, 14, 9]),
      rc: [{ resistance: 12, time_constant: "40 s" }],
      rechargeable: false,
    },
    buffer: { kind: "capacitor", power: "rail", capacitance: "100 uF", esr: 0.3, leakage: "0.5 uA" },
    mcu: {
      kind: "core",
      power: "rail",
      v_off: 1.8,
      states: { active: { current: 3.3 }, sleep: { current: "2 uA" } },
      workload: { type: "steps", period: "1 s", steps: [{ run: 1 }, { set: "radio", state: "send" }] },
    },
    radio: {
      kind: "sensor",
      power: "rail",
      initial_state: "idle",
      states: { idle: { current: 0 }, send: { current: 8, delay: 2 } },
    },
  },
};

export const SOLAR_BOARD: Design = {
  milliwatt: 2,
  simulation: { duration: "1 y", temperature: { input_file: "air.txt", period: "1 h", unit: "°C" } },
  parts: {
    rail: { kind: "power_bus" },
    io: { kind: "functional_bus" },
    cell: {
      kind: "battery",
      power: "rail",
      capacity: 2000,
      soc_init: 70,
      ocv: curve("voltage", [0, 5, 20, 50, 80, 100], [3, 3.45, 3.68, 3.8, 4, 4.2]),
      resistance: curve("resistance", [0, 20, 100], [0.3, 0.15, 0.1]),
      resistance_factor: curve("factor", [-20, 0, 25], [5, 2, 1]),
      capacity_factor: curve("factor", [-20, 0, 25], [0.7, 0.9, 1]),
      cutoff: 3,
    },
    panel: {
      kind: "panel",
      power: "charger",
      ...{ voc: 6, isc: 90, vmp: 5, imp: 80 },
      light: { input_file: "light.txt", period: "1 h" },
    },
    charger: {
      kind: "charger",
      power: "rail",
      type: "linear",
      ...{ dropout: 0.3, current_limit: 60, v_max: 4.15, quiescent: "2 uA", temperature_min: 0, temperature_max: 45 },
    },
    ldo: { kind: "converter", power: "rail", type: "linear", dropout: 0.15, quiescent: "1 uA" },
    mcu: {
      kind: "core",
      power: "ldo",
      bus: "io",
      vref: 3,
      v_off: 1.8,
      states: { active: { current: 25 }, wait: { current: 2 }, sleep: { current: "5 uA" } },
      workload: {
        type: "steps",
        period: "5 min",
        steps: [
          { set: "gate", state: "on" },
          { sleep: 200 },
          { read: "probe", size: 2 },
          { set: "gate", state: "off" },
          { run: 400 },
        ],
      },
    },
    gate: { kind: "switch", power: "rail", resistance: 0.1, shutdown: "10 nA", initial_state: "off" },
    sensors: { kind: "power_bus", power: "gate" },
    probe: {
      kind: "sensor",
      power: "sensors",
      bus: "io",
      register_memory: 4,
      v_off: 2.5,
      initial_state: "idle",
      states: { idle: { current: 1 }, read: { current: 20, delay: 1000 } },
    },
  },
};

/** A year of hours with seasons, days and some clouds, in which hardly two in a row are equal. */
export function weather(): Record<string, string> {
  const hours = Array.from({ length: YEAR_HOURS }, (_, hour) => {
    const summer = -Math.cos((2 * Math.PI * hour) / YEAR_HOURS);
    const noon = -Math.cos((2 * Math.PI * hour) / 24);
    const clear = 0.6 + 0.4 * Math.sin(hour / 17) * Math.sin(hour / 101);
    return { light: Math.max(0, 550 * noon + 300 * summer) * clear, air: 8 + 13 * summer + 4 * noon + 3 * clear };
  });
  return {
    "light.txt": hours.map(({ light }) => light.toFixed(0)).join("\n"),
    "air.txt": hours.map(({ air }) => air.toFixed(1)).join("\n"),
  };
}

export function measureBoards(): Figure[] {
  const coin = runDesign(BUFFERED_COIN_CELL);
  if (coin.summary.end.reason === "duration") throw new Error("The coin cell did not run out.");
  const files = weather();
  const year = runToDuration(SOLAR_BOARD, { files });
  const decade = runToDuration(changed(SOLAR_BOARD, { "simulation.duration": "10 y" }), { files, tries: 1 });
  const growth = decade.megabytes / year.megabytes;
  return [
    { name: "The life of a coin cell with a capacitor and an RC pair", value: coin.seconds, unit: "s", atMost: 1 },
    { name: "A year of panel, charger, cell and switched rail", value: year.seconds, unit: "s", atMost: 2 },
    { name: "Memory, that year", value: year.megabytes, unit: "MB", atMost: MOST_MEGABYTES },
    { name: "Memory, ten such years against one", value: growth, unit: "times", atMost: MOST_MEMORY_GROWTH },
  ];
}
