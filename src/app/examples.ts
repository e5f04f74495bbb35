import type { Design } from "../design/document";

/** Irradiance in W/m² every 15 minutes: half a sine from 7:00 to 18:00, dimmed by each day's weather. */
function weekOfLight(): string {
  const samples = [0.9, 0.7, 0.15, 0.08, 0.3, 1, 0.8].flatMap((clearness) =>
    Array.from({ length: 96 }, (_, quarter) => {
      const height = Math.sin((Math.PI * (quarter / 4 - 7)) / 11);
      const clouds = 1 - 0.35 * (1 - clearness) * (1 + Math.sin(quarter * 0.9));
      return Math.round(Math.max(0, height) * 800 * clearness * clouds);
    }),
  );
  return `${["irradiance (W/m2)", ...samples].join("\n")}\n`;
}

const light = { input_file: "light.csv", period: "15 min" };

export const SOLAR_NODE: Design = {
  milliwatt: 1,
  name: "Solar sensor node",
  description:
    "Reads the climate and sends it by radio every five minutes, through a week with three dull days. All figures are made up, but typical.",
  simulation: { duration: "7 d" },
  parts: {
    rail: { kind: "power_bus", vref: "3.3 V" },
    data: { kind: "functional_bus" },
    cell: {
      kind: "battery",
      power: "regulator",
      capacity: "25 mAh",
      soc_init: 70,
      ocv: { lut: { input_values: [0, 10, 40, 75, 100], voltage_values: [3.1, 3.6, 3.75, 3.95, 4.2] } },
      resistance: "2 Ω",
      cutoff: "3 V",
    },
    regulator: { kind: "converter", power: "rail", efficiency: 90, quiescent: "0.5 uA" },
    panel: {
      kind: "source",
      power: "harvester",
      vref: { ...light, lut: { input_values: [50, 300, 1000], voltage_values: [1.9, 2.2, 2.4] } },
      iref: { ...light, lut: { input_values: [50, 1000], current_values: [0.04, 0.9] } },
    },
    harvester: { kind: "converter", power: "rail", efficiency: 80, quiescent: "0.5 uA" },
    buck: {
      kind: "converter",
      power: "rail",
      input_variable: "current",
      lut: { input_values: [0.002, 0.02, 0.2, 2, 20], efficiency_values: [60, 82, 88, 91, 90] },
    },
    mcu: {
      kind: "core",
      power: "buck",
      bus: "data",
      vref: "1.8 V",
      frequency: "64 MHz",
      states: { active: { current: "3.5 mA" }, wait: { current: "0.8 mA" }, sleep: { current: "3 uA" } },
      workload: {
        type: "steps",
        period: "5 min",
        steps: [
          { run: "4 ms" },
          { read: "climate", size: 8 },
          { run: "10 ms" },
          { write: "radio", data: [1, 2, 3, 4] },
        ],
      },
    },
    climate: {
      kind: "sensor",
      power: "rail",
      bus: "data",
      vref: "3.3 V",
      register_memory: 256,
      initial_state: "idle",
      states: { idle: { current: "0.2 uA" }, read: { current: "0.6 mA", delay: "30 ms" } },
    },
    radio: {
      kind: "sensor",
      power: "rail",
      bus: "data",
      vref: "3.3 V",
      register_memory: 128,
      initial_state: "idle",
      states: {
        idle: { current: "1 uA" },
        write: { current: "1.5 mA", delay: "3 ms", next: "send" },
        send: { current: "32 mA", delay: "450 ms", next: "listen" },
        listen: { current: "10 mA", delay: "150 ms" },
      },
    },
  },
  checks: [{ name: "Lasts the week", metric: "end.reason", equals: "duration" }],
  files: { "light.csv": { text: weekOfLight() } },
};
