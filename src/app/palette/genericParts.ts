import { PERIODIC_WORK, load, template, type Template } from "./template";

const BASICS = "Basics";
const POWER = "Converters and buses";

export const PLAIN_SENSOR = {
  kind: "sensor",
  initial_state: "idle",
  register_memory: 256,
  states: {
    idle: { current: "5 uA" },
    read: { current: "0.5 mA", delay: "10 ms" },
    write: { current: "0.5 mA", delay: "2 ms" },
  },
};

export const GENERIC_PARTS: Template[] = [
  template(BASICS, "Battery", "cell", { kind: "battery", capacity: "200 mAh", ocv: "3.7 V", resistance: "0.5 Ω" }),
  load(BASICS, "Core", "mcu", {
    kind: "core",
    states: { active: { current: "3 mA" }, sleep: { current: "3 uA" } },
    workload: PERIODIC_WORK,
  }),
  load(BASICS, "Sensor", "sensor", PLAIN_SENSOR),
  load(BASICS, "Radio", "radio", {
    kind: "sensor",
    initial_state: "idle",
    register_memory: 128,
    states: {
      idle: { current: "1 uA" },
      write: { current: "1.5 mA", delay: "2 ms", next: "start" },
      start: { current: "3 mA", delay: "1 ms", next: "send" },
      send: { current: "10 mA", delay: "20 ms", next: "stop" },
      stop: { current: "2 mA", delay: "0.5 ms" },
    },
  }),
  load(BASICS, "Constant load", "leakage", {
    kind: "sensor",
    description: "Board leakage, pull-ups, dividers: whatever draws all the time.",
    initial_state: "on",
    states: { on: { current: "1 uA" } },
  }),
  template(BASICS, "Source", "source", { kind: "source", vref: "3.6 V", iref: "20 uA" }),
  template(BASICS, "Supercapacitor", "cap", {
    kind: "supercap",
    capacitance: "100 mF",
    v_init: "3.3 V",
    v_on: "3 V",
    v_off: "1.8 V",
    v_max: "3.6 V",
    leakage: "1 uA",
  }),
  template(POWER, "Switching", "dcdc", { kind: "converter", efficiency: 90 }),
  template(POWER, "Linear (LDO)", "ldo", { kind: "converter", type: "linear", quiescent: "1 uA" }),
  template(POWER, "Power bus", "rail", { kind: "power_bus", vref: "3.3 V" }),
  template(POWER, "Functional bus", "data", { kind: "functional_bus" }),
];
