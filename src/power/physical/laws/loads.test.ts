import { describe, expect, test } from "vitest";
import { about, capacitor, drawing, ldo, powerSwitch, resistor } from "../../../testing/boards";
import { runBoard, samples, whenCold } from "../../../testing/boards";
import { bus, cell, core, load } from "../../../testing/parts";

const off = { set: "gate", state: "off" };
const on = { set: "gate", state: "on" };
const read = { read: "a" };
const io = { kind: "functional_bus" };
const STATES = { on: { current: 1 }, idle: { current: 1 }, busy: { current: 5 }, read: { current: 1, delay: 2 } };
const sensor = (keys) => load(1, { power: "rail", bus: "io", register_memory: 4, states: STATES, ...keys });

/** One second, in which a core takes `steps` once and "a" is behind the switch "gate". */
function gated(steps, parts) {
  const mcu = core({ period: "1 h", steps }, { bus: "io" });
  const rail = { gate: powerSwitch(), rail: bus(undefined, "gate") };
  return runBoard({ cell: cell(), io, mcu, ...rail, a: sensor(), ...parts }, "1 s");
}
const unpoweredMs = ({ states }) => 1000 * states.unpowered.time_s;

describe.each([
  ["current", { current: 8 }],
  ["power", { power: 32 }],
  ["power in other units", { power: "0.032 W" }],
  ["resistance", { resistance: 500 }],
])("a state's %s, which is 8 mA at 4 V,", (_, state) => {
  const meanMa = (settings) =>
    runBoard({ cell: cell(), a: drawing({ ...state, current_factor: whenCold(0.5) }) }, "2 s", settings).parts.a
      .mean_mA;

  test("is drawn in full at 25 °C, the default", () => expect(meanMa({})).toEqual(about(8)));
  test("is scaled by current_factor", () => expect(meanMa({ temperature: 10 })).toEqual(about(6)));
  test("follows a series of temperatures", () =>
    expect(meanMa({ temperature: samples("1 s", -30, 10) })).toEqual(about(5)));
});

describe("a load that is cut off", () => {
  test("with no capacitor is unpowered at once, and draws nothing", () => {
    const { a } = gated([{ sleep: 100 }, off]).parts;
    expect([unpoweredMs(a), a.mean_mA, a.voltage_min]).toEqual([about(900), about(0.1), about(4)]);
  });

  const buffered = { gate: powerSwitch({ resistance: 1 }), c: capacitor({ power: "rail", capacitance: "100 uF" }) };

  test("lives on a capacitor down to its v_off, and leaves the rest", () => {
    const { a, c } = gated([off], { ...buffered, a: sensor({ v_off: 2.5 }) }).parts;
    expect([unpoweredMs(a), a.voltage_min, c.voltage_end]).toEqual([about(850), about(2.5), about(2.5)]);
  });

  test("lives on a capacitor down to 0 V if it has no v_off", () => {
    expect(unpoweredMs(gated([off], buffered).parts.a)).toEqual(about(600));
  });

  test("gets nothing from a capacitor on the other side of the switch", () => {
    const supply = { cell: cell({ resistance: 1 }), c: capacitor() };
    expect(unpoweredMs(gated([off], supply).parts.a)).toEqual(about(1000));
  });

  test.each([
    ["for 3 ms stays unpowered for 10 ms", 3, 10],
    ["for 30 ms starts as soon as its supply is back", 30, 30],
  ])("%s", (_, gapMs, ms) => {
    const { a } = gated([{ sleep: 100 }, off, { sleep: gapMs }, on]).parts;
    expect([unpoweredMs(a), a.restarts]).toEqual([about(ms), 1]);
  });

  test("starts afresh in its initial state", () => {
    const { a } = gated([{ set: "a", state: "busy" }, { sleep: 100 }, off, { sleep: 100 }, on]).parts;
    expect(a.states).toMatchObject({ busy: { time_s: about(0.1) }, on: { time_s: about(0.8) } });
  });
});

test.each([
  ["at its v_on", { v_off: 1, v_on: 3 }, 300],
  ["0.1 V above its v_off, if it has no v_on", { v_off: 1 }, 110],
  ["at 0.1 V, if it has neither", {}, 10],
])("on a rail that rises by 10 V/s a load starts %s", (_, keys, ms) => {
  const rail = { gate: ldo({ current_limit: 10 }), rail: bus(3.5, "gate"), c: capacitor({ power: "rail", v_init: 0 }) };
  expect(unpoweredMs(gated([{ run: 1 }], { ...rail, a: sensor(keys) }).parts.a)).toEqual(about(ms));
});

test.each([
  ["is powered if its supply is at v_on", 4, 0],
  ["is not powered if its supply is only above v_off", 4.01, 1000],
])("at time 0 a load %s", (_, v_on, ms) => {
  const { a } = runBoard({ cell: cell(), a: load(1, { v_off: 2, v_on }) }, "1 s").parts;
  expect([unpoweredMs(a), a.restarts]).toEqual([about(ms), 0]);
});

test("a sensor that pulls its own supply down to v_off tries again 10 ms later", () => {
  // It rests for 20 ms, and then 30 mA through 100 Ω would leave 1 V: 33 rounds of 30 ms.
  const states = { on: { current: 1, delay: 20, next: "busy" }, busy: { current: 30 } };
  const a = load(1, { power: "r", v_off: 2, states });
  const { parts, outages } = runBoard({ cell: cell(), r: resistor({ resistance: 100 }), a }, "1 s");
  expect([unpoweredMs(parts.a), parts.a.restarts, parts.a.mean_mA, outages]).toEqual([about(330), 33, about(0.67), 0]);
});

describe("a core that another switches off from 50 ms to 130 ms", () => {
  const second = core({ period: 400, steps: [{ run: 100 }] }, { power: "rail" });
  const run = () => gated([{ sleep: 50 }, off, { sleep: 80 }, on], { second });

  test("counts its periods from the restart", () => {
    // It is active from 0, 130, 530 and 930 ms.
    expect(run().parts.second.states.active.time_s).toEqual(about(0.05 + 0.1 + 0.1 + 0.07));
  });

  test("is no outage", () => {
    expect(run()).toMatchObject({ outages: 0, uptime: 100, end: { reason: "duration" } });
  });
});

describe("a set has its effect before the next step", () => {
  test("so a sensor can be read straight after its switch is set on", () => {
    const { end, parts } = gated([{ sleep: 5 }, on, read], { gate: powerSwitch({ initial_state: "off" }) });
    expect([end.reason, parts.a.states.read.time_s]).toEqual(["duration", about(0.002)]);
  });

  test("so a sensor can be set straight after its converter is set on", () => {
    const rail = { gate: ldo({ initial_state: "off" }), rail: bus(3, "gate") };
    const { parts, warnings } = gated([on, { set: "a", state: "busy" }], rail);
    expect([parts.a.states.busy.time_s, warnings]).toEqual([about(1), []]);
  });

  test("so off and on with no time between still resets a sensor", () => {
    expect(unpoweredMs(gated([{ sleep: 5 }, off, on]).parts.a)).toEqual(about(10));
  });
});

describe("an unpowered sensor", () => {
  test.each([
    ["read", read],
    ["write", { write: "a", data: [1] }],
  ])("ends a %s as a fault that names it", (_, step) => {
    const { end } = gated([{ sleep: 5 }, off, step]);
    expect(end).toEqual({ reason: "fault", time_s: about(0.005), message: expect.stringContaining('"a"') });
  });

  test("ignores a set, with a warning", () => {
    const { parts, end, warnings } = gated([off, { set: "a", state: "busy" }, { sleep: 20 }, on]);
    expect([end.reason, parts.a.states.busy.time_s]).toEqual(["duration", 0]);
    expect(warnings).toEqual([expect.stringMatching(/"a".*(unpowered|no power)/)]);
  });
});

test("a sensor that loses power in the middle of a transaction gives a warning and no fault", () => {
  // 1 mA takes 1 µF from 4 V to 3 V in half of the read.
  const rail = { gate: powerSwitch({ resistance: 1 }), c: capacitor({ power: "rail", capacitance: "1 uF" }) };
  const { parts, end, warnings } = gated([off, read], { ...rail, a: sensor({ v_off: 3 }) });
  expect([end.reason, parts.a.states.read.time_s]).toEqual(["duration", about(0.001)]);
  expect(warnings).toEqual([expect.stringContaining('"a"')]);
});
