import { expect, test } from "vitest";
import { designOf, simulate } from "../testing/simulate";

const core = (steps: object[], rest = {}) => ({
  kind: "core",
  power: "bus",
  bus: "io",
  states: { active: { current: 1 }, sleep: { current: 0 }, wait: { current: 1 } },
  workload: { type: "steps", steps, repeat: 1, ...rest },
});
const sensor = {
  kind: "sensor",
  power: "bus",
  bus: "io",
  register_memory: 4,
  states: { idle: { current: 1 }, read: { current: 2, delay: "1 s" }, write: { current: 2, delay: "1 s" } },
};
const run = (parts: object) =>
  simulate(
    designOf(
      {
        bus: { kind: "power_bus" },
        io: { kind: "functional_bus" },
        cell: { kind: "battery", power: "bus", capacity: 100, ocv: 3 },
        sensor,
        ...parts,
      },
      "1 min",
    ),
  );

test("a sensor starts off, is read for its delay while the core waits, and then idles", () => {
  const { parts } = run({ cpu: core([{ sleep: "2 s" }, { read: "sensor" }, { sleep: "3 s" }]) });
  expect(parts.sensor!.states).toMatchObject({ off: { time_s: 2 }, read: { time_s: 1 }, idle: { time_s: 3 } });
  expect(parts.cpu!.states!.wait!.time_s).toBe(1);
});

test("entering a state cancels the pending move", () => {
  const steps = [
    { set: "sensor", state: "read" },
    { sleep: "500 ms" },
    { set: "sensor", state: "off" },
    { sleep: "2 s" },
  ];
  expect(run({ cpu: core(steps) }).parts.sensor!.states).toMatchObject({ off: { time_s: 2 }, idle: { time_s: 0 } });
});

test.each([
  [{ offset: 4 }, "rw", "0x20000004, where no sensor lies"],
  [{ offset: 3, size: 2 }, "rw", "0x20000003, across the end"],
  [{}, "w", '0x20000000, but "sensor" is write-only'],
])("the read %j with access %s is a fault that names the address", (step, access, message) => {
  const { end } = run({ sensor: { ...sensor, access }, cpu: core([{ read: "sensor", ...step }]) });
  expect(end).toMatchObject({ reason: "fault", message: expect.stringContaining(message) });
});

test("cores take turns on the bus", () => {
  const steps = [{ read: "sensor" }, { read: "sensor" }];
  const { parts } = run({ a: core(steps), b: core(steps) });
  expect([parts.a!.states!.wait!.time_s, parts.b!.states!.wait!.time_s]).toEqual([3, 4]);
});

test("a counted workload finishes at the end of its last period", () => {
  const { end } = run({ cpu: core([{ run: "1 s" }], { period: "5 s", repeat: 3 }) });
  expect(end).toMatchObject({ reason: "workload_done", time_s: 15 });
});

test("passes that overrun follow each other at once, with one warning", () => {
  const { end, warnings } = run({ cpu: core([{ run: "3 s" }], { period: "2 s", repeat: 3 }) });
  expect(end.time_s).toBe(9);
  expect(warnings.filter((warning) => warning.includes("overran"))).toHaveLength(1);
});
