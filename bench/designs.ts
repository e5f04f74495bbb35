import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { SOLAR_NODE } from "../src/app/examples";
import type { Design } from "../src/design/document";
import { getIn, setIn, type Json } from "../src/design/json";

/** A reference file beside the checkout. If it is missing, this says that `figure` is skipped. */
export function sharedFile(path: string, figure: string): string | undefined {
  const file = fileURLToPath(new URL(`../../shared/${path}`, import.meta.url));
  if (existsSync(file)) return file;
  console.log(`Skipped: ${figure}, which needs ${file}.`);
  return undefined;
}

export function pulses(period: string): Json {
  return { type: "steps", period, steps: [{ run: "10 ms" }] };
}

export function coinCell(workload: Json, duration = "20 y"): Design {
  const states = { active: { current: "3 mA" }, sleep: { current: "2 uA" } };
  const cell = { kind: "battery", power: "rail", capacity: "220 mAh", ocv: 3 };
  const mcu = { kind: "core", power: "rail", states, workload };
  return { milliwatt: 1, simulation: { duration }, parts: { rail: { kind: "power_bus" }, cell, mcu } };
}

/** Sets keys by their dotted paths. */
export function changed(design: Design, changes: Record<string, Json>): Design {
  return Object.entries(changes).reduce((result, [path, value]) => setIn(result, path.split("."), value), design);
}

/** The app's example with a 30 s period and a cell that lasts a year, under the series `light`. */
export function solarYear(light: Record<string, Json>): Design {
  const panel = (key: string): Json => ({ ...light, lut: getIn(SOLAR_NODE, ["parts", "panel", key, "lut"])! });
  return changed(SOLAR_NODE, {
    "simulation.duration": "1 y",
    "parts.cell.capacity": "4 Ah",
    "parts.mcu.workload.period": "30 s",
    "parts.radio.states.send.delay": "180 ms",
    "parts.radio.states.listen.delay": "60 ms",
    "parts.panel.vref": panel("vref"),
    "parts.panel.iref": panel("iref"),
  });
}

/** A coin cell whose core draws a logged current, of which every sample is an event. */
export function loggedCurrent(samples: number): { design: Design; files: Record<string, string> } {
  const rows = Array.from(
    { length: samples },
    (_, row) => `${(row / 1000).toFixed(3)},${1 + ((row * 37) % 1000) / 500}`,
  );
  const design = changed(coinCell(pulses("1 min"), `${samples} ms`), {
    "parts.mcu.profile": { input_file: "log.csv" },
  });
  return { design, files: { "log.csv": `time (s),current (mA)\n${rows.join("\n")}\n` } };
}

/** About `count` parts: cores with periods of their own, each with a sensor, a bus and a converter. */
export function manyParts(count: number): Design {
  const parts: Design["parts"] = {
    rail: { kind: "power_bus" },
    cell: { kind: "battery", power: "rail", capacity: `${count} Ah`, ocv: "messy", resistance: 1 / count },
  };
  for (let node = 0; node < (count - 2) / 4 - 1; node++) {
    const [bus, sensor, buck] = [`bus${node}`, `sensor${node}`, `buck${node}`];
    const steps: Json = [{ run: "2 ms" }, { read: sensor }];
    parts[bus] = { kind: "functional_bus" };
    parts[buck] = { kind: "converter", power: "rail", efficiency: 90 };
    const states = { idle: { current: "1 uA" }, read: { current: 1, delay: 3 } };
    parts[sensor] = { kind: "sensor", power: "rail", bus, register_memory: 4, states };
    parts[`mcu${node}`] = {
      ...coinCell({ type: "steps", period: 1000 + node * 0.0137, steps }).parts.mcu,
      ...{ power: buck, bus, vref: 1.8 },
    };
  }
  return { milliwatt: 1, simulation: { duration: "5 min" }, parts };
}
