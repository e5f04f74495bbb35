// Parts for small designs whose main bus is named "main".
export const bus = (vref, power) => ({ kind: "power_bus", vref, power });
export const cell = (keys) => ({ kind: "battery", power: "main", capacity: 100, ocv: 4, ...keys });
export const supercap = (keys) => ({
  kind: "supercap",
  power: "main",
  capacitance: "100 mF",
  v_init: 3,
  v_on: 3,
  v_off: 2,
  v_max: 3.6,
  ...keys,
});
export const converter = (keys) => ({ kind: "converter", power: "main", ...keys });
export const source = (vref, iref, power = "main") => ({ kind: "source", power, vref, iref });
export const load = (current, keys) => ({
  kind: "sensor",
  power: "main",
  initial_state: "on",
  states: { on: { current } },
  ...keys,
});
export const core = (workload, keys) => ({
  kind: "core",
  power: "main",
  states: { active: { current: 10 }, wait: { current: 1 }, sleep: { current: 0 } },
  workload: { type: "steps", ...workload },
  ...keys,
});
export const curve = (key, input_values, values) => ({ lut: { input_values, [`${key}_values`]: values } });
