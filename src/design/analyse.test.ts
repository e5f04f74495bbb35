import { expect, it } from "vitest";
import { analyse } from "./analyse";
import { setIn } from "./json";
import { describeProblem } from "./problems";
import { refuseWire } from "./wiring";

const states = { idle: { current: 1 }, read: { current: 1, delay: 1 }, write: { current: 1, delay: 1 } };
const sensor = { kind: "sensor", power: "rail", bus: "io", register_memory: 16, states };
const design = {
  milliwatt: 1,
  simulation: { duration: "1 s" },
  parts: {
    rail: { kind: "power_bus" },
    io: { kind: "functional_bus" },
    cell: { kind: "battery", power: "rail", capacity: 1, ocv: 3 },
    buck: { kind: "converter", power: "rail" },
    low: { kind: "power_bus", power: "buck", vref: 1.8 },
    mcu: {
      kind: "core",
      power: "rail",
      bus: "io",
      states: { active: { current: 1 }, sleep: { current: 0 } },
      workload: { type: "steps", steps: [{ run: 1 }, { read: "a" }] },
    },
    a: sensor,
    b: sensor,
  },
};
const changed = (path, value) => analyse(setIn(design, ["parts", ...path], value));

it("finds nothing wrong with a sound design", () => expect(analyse(design).problems).toEqual([]));

it.each([
  ["an overlap", ["b", "offset"], 8, /parts.b.offset: .*overlaps "a"/],
  ["a negative capacity", ["cell", "capacity"], -1, /parts.cell.capacity: .*above zero/],
  ["an unknown kind", ["cell", "kind"], "batery", /Did you mean "battery"/],
  ["an unknown initial state", ["a", "initial_state"], "idel", /parts.a.initial_state: .*"idle"/],
  ["a step on an unknown sensor", ["mcu", "workload", "steps", 1, "read"], "c", /parts.mcu.workload.steps.1/],
])("names the field of %s", (_, path, value, message) => {
  expect(changed(path, value).problems.map(describeProblem).join("\n")).toMatch(message);
});

it.each([
  ["cell", "power", "low", /main bus/],
  ["a", "power", "buck", /serves one part/],
  ["buck", "power", "low", /loop/],
  ["a", "bus", "rail", /functional bus/],
  ["cell", "bus", "io", /no data port/],
])("refuses to wire %s's %s to %s", (name, port, target, why) =>
  expect(refuseWire(design, name, port, target)).toMatch(why),
);

it("allows a sensor on a further bus", () => expect(refuseWire(design, "a", "power", "low")).toBeUndefined());
