// Small designs of format 2, whose main bus is named "main" and is unregulated unless they bring their own.
import { expect } from "vitest";
import { bus, curve } from "./parts";
import { designOf, simulate } from "./simulate";

const onMain = (kind, usual) => (keys) => ({ kind, power: "main", ...usual, ...keys });
export const capacitor = onMain("capacitor", { capacitance: "1 mF" });
export const diode = onMain("diode");
export const powerSwitch = onMain("switch");
export const resistor = onMain("resistor");
export const charger = onMain("charger");
export const ldo = onMain("converter", { type: "linear" });
/** At the rated light it gives 10 mA up to 4 V, its maximum power, and from there 5 mA less for each volt. */
export const panel = onMain("panel", { light: 1000, curve: curve("current", [0, 4, 6], [10, 10, 0]) });
/** A sensor with one state, such as `{ power: 5 }`. */
export const drawing = (on, keys) => onMain("sensor", { initial_state: "on", states: { on } })(keys);

/** 3 V when empty and 4 V when full. */
export const SLOPED = curve("voltage", [0, 100], [3, 4]);
/** A factor that is `cold` at 0 °C and 1 at 20 °C. */
export const whenCold = (cold) => curve("factor", [0, 20], [cold, 1]);
/** A series that holds its last sample. `boardOf` embeds its file. */
export const samples = (period, ...values) => ({ period, at_end: "hold", values });

export function boardOf(parts, duration = "1 h", settings = {}) {
  const files = {};
  const embed = (key, value) => {
    if (!Array.isArray(value?.values)) return value;
    const { values, ...series } = value;
    const input_file = `series${Object.keys(files).length}`;
    files[input_file] = { text: values.join("\n") };
    return { ...series, input_file };
  };
  const text = JSON.stringify({ simulation: { duration, ...settings }, parts: { main: bus(), ...parts } }, embed);
  return designOf({}, duration, { milliwatt: 2, ...JSON.parse(text), files });
}

export const runBoard = (...given) => simulate(boardOf(...given));

/** Matches a number within a share of it, or within `tolerance` itself of zero. */
export const about = (value, tolerance = 1e-5) =>
  expect.closeTo(value, -Math.log10(2 * tolerance * (Math.abs(value) || 1)));
