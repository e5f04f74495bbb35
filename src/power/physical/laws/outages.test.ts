import { describe, expect, test } from "vitest";
import { SLOPED, about, capacitor, charger, diode, drawing, ldo, runBoard, samples } from "../../../testing/boards";
import { bus, cell, converter, core, load, source, supercap } from "../../../testing/parts";

const HOUR = 3600;
const WAIT = { at_outage: "wait" };
/** It draws 10 mA whenever it has power. */
const mcu = (keys) => core({ steps: [{ run: "100 d" }] }, keys);
const solar = (iref, keys) => ({ solar: charger({ type: "linear", ...keys }), sun: source(6, iref, "solar") });

test.each([
  ["an empty battery", { cell: cell(), mcu: mcu() }, "battery_empty", 10],
  ["a battery's cutoff", { cell: cell({ ocv: SLOPED, cutoff: 3.5 }), mcu: mcu() }, "brown_out", 5],
  ["a core's v_off", { cell: cell({ ocv: SLOPED }), mcu: mcu({ v_off: 3.7 }) }, "brown_out", 3],
  [
    "a core's v_off behind a converter in dropout",
    { cell: cell({ ocv: SLOPED }), link: ldo({ dropout: 0.5 }), mcu: mcu({ power: "link", vref: 3.3, v_off: 2.9 }) },
    "brown_out",
    6,
  ],
  [
    "the first empty battery on a regulated bus",
    { main: bus(4), big: cell(), small: cell({ capacity: 10 }), mcu: mcu({ vref: 4 }) },
    "battery_empty",
    2,
  ],
])("%s is an outage that stops the run", (_, parts, reason, hours) => {
  expect(runBoard(parts, "1 d")).toMatchObject({
    end: { reason, time_s: about(hours * HOUR) },
    outages: 1,
    uptime: about(100),
    outlook: "runs_out",
    lifetime_s: about(hours * HOUR),
    lifetime_estimated: false,
  });
});

test("a power that no current can deliver is a brown-out", () => {
  // V²/4R falls to 30 mW at √12 V.
  const { end, parts } = runBoard({ cell: cell({ ocv: SLOPED, resistance: 100 }), a: drawing({ power: 30 }) }, "1 d");
  expect([end.reason, parts.cell.soc_end]).toEqual(["brown_out", about(100 * (Math.sqrt(12) - 3), 1e-4)]);
});

test("a sensor's v_off is no outage", () => {
  const { parts, outages, uptime } = runBoard({ cell: cell({ ocv: SLOPED }), a: load(10, { v_off: 3.7 }) }, "4 h");
  expect([parts.a.states.unpowered.time_s, outages, uptime]).toEqual([about(HOUR), 0, 100]);
});

test("the time before the power first comes counts against uptime, but is no outage", () => {
  const { outages, uptime } = runBoard({ cap: supercap({ v_init: 2 }), ...solar(1), a: load(0.5) }, "400 s");
  expect([outages, uptime]).toEqual([0, about(75)]);
});

describe("with at_outage at wait", () => {
  test.each([
    ["5 points, unless told", undefined, 5, 3],
    ["its soc_restart", 10, 10, 2],
  ])("the loads wait until the battery has gained %s", (_, soc_restart, points, outages) => {
    // It loses or gains 5 points an hour, and is first empty after 2 h.
    const battery = cell({ soc_init: 30, soc_end: 20, soc_restart });
    const summary = runBoard({ battery, ...solar(5), mcu: mcu() }, "6.5 h", WAIT);
    expect(summary).toMatchObject({ outages, uptime: about(400 / 6.5), lifetime_s: about(2 * HOUR) });
    expect(summary.parts.mcu).toMatchObject({ restarts: 10 / points, charge_mAh: about(40) });
    expect(summary.parts.battery).toMatchObject({ soc_min: about(20), soc_min_time_s: about(2 * HOUR) });
  });

  test("the points count from where a brown-out stopped it", () => {
    const battery = cell({ ocv: SLOPED, soc_init: 60, cutoff: 3.5 });
    const { parts } = runBoard({ battery, ...solar(5), mcu: mcu() }, "3.5 h", WAIT);
    expect([parts.mcu.states.unpowered.time_s, parts.battery.soc_end]).toEqual([about(HOUR), about(52.5)]);
  });

  test("a full battery ends the wait, however few points it gained", () => {
    const battery = cell({ soc_end: 90, soc_restart: 50 });
    const { parts } = runBoard({ battery, ...solar(5), mcu: mcu() }, "5 h", WAIT);
    expect(parts.mcu.states.unpowered.time_s).toEqual(about(2 * HOUR));
  });

  test("a load then still needs its v_on", () => {
    // Down at 50 % after 2 h; 5 points take 1 h, but 3.65 V takes 3 h.
    const parts = { battery: cell({ ocv: SLOPED, soc_init: 70 }), ...solar(samples("2 h", 0, 5)) };
    const summary = runBoard({ ...parts, mcu: mcu({ v_off: 3.5, v_on: 3.65 }) }, "6 h", WAIT);
    expect([summary.parts.mcu.states.unpowered.time_s, summary.outages]).toEqual([about(3 * HOUR), 1]);
  });

  test("periods count from the restart", () => {
    // The sensor empties the battery after 1 h, and it is back after 2 h. Bursts begin at 0, 45, 120 and 165 min.
    const states = { active: { current: 0 }, sleep: { current: 0 } };
    const timed = core({ period: "45 min", steps: [{ run: "10 min" }] }, { states });
    const { parts } = runBoard({ battery: cell({ soc_init: 5 }), ...solar(5), a: load(10), timed }, "170 min", WAIT);
    expect(parts.timed.states.active.time_s).toEqual(about(35 * 60));
  });

  test("the loads' links lose power too", () => {
    const parts = { battery: cell({ soc_end: 89 }), link: ldo({ quiescent: 1 }), mcu: mcu({ power: "link", vref: 3 }) };
    expect(runBoard(parts, "10 h", WAIT)).toMatchObject({
      end: { reason: "duration" },
      uptime: about(10),
      parts: { battery: { soc_end: about(89) } },
    });
  });

  describe.each([
    ["self-discharge", { self_discharge: 720 }, {}],
    ["a charger's quiescent current", {}, solar(0, { quiescent: 1 })],
  ])("%s of one point an hour", (_, keys, parts) => {
    const after = (duration) =>
      runBoard({ battery: cell({ soc_init: 31, soc_end: 20, ...keys }), ...parts, mcu: mcu() }, duration, WAIT).parts;

    test("goes on during the outage", () => expect(after("6 h").battery.soc_end).toEqual(about(15)));

    test("ends at a charge of 0", () => {
      expect(after("2 d").battery).toMatchObject({ soc_end: about(0), soc_min_time_s: about(21 * HOUR) });
    });
  });
});

describe("beside a supercapacitor on an unregulated bus", () => {
  test("each cut by its supervisor is an outage, and the run goes on", () => {
    // 100 mC last 12.5 s, and come back in 50 s.
    expect(runBoard({ cap: supercap(), ...solar(2), mcu: mcu() }, "150 s")).toMatchObject({
      end: { reason: "duration" },
      outages: 3,
      uptime: about(25),
      lifetime_s: about(12.5),
    });
  });

  test("the supervisor watches the terminals", () => {
    // The esr drops 0.2 V, so only 0.8 V are used.
    const { lifetime_s, parts } = runBoard({ cap: supercap({ esr: 20 }), mcu: mcu() }, "100 s");
    expect([lifetime_s, parts.cap.voltage_min, parts.cap.voltage_end]).toEqual([about(8), about(2), about(2.2)]);
  });

  test("an empty battery is no outage", () => {
    // 36 mC from the battery and 100 mC from the supercapacitor.
    const backup = {
      block: diode({ forward: 0, resistance: 1 }),
      cell: cell({ power: "block", ocv: 3, capacity: 0.01 }),
    };
    const summary = runBoard({ cap: supercap(), ...backup, mcu: mcu() }, "100 s");
    expect(summary).toMatchObject({ end: { reason: "duration" }, outages: 1, lifetime_s: about(13.6) });
  });

  test("a core's v_off is no outage", () => {
    const { parts, outages, end } = runBoard({ cap: supercap(), mcu: mcu({ v_off: 2.5 }) }, "100 s");
    expect([parts.mcu.states.unpowered.time_s, outages, end.reason]).toEqual([about(95), 0, "duration"]);
  });
});

test("beside a supercapacitor on a regulated bus an empty battery is an outage", () => {
  // It gives half of 30 mW at 4 V, and has 3.6 mC.
  const stores = { cap: supercap({ power: "link" }), link: converter(), cell: cell({ capacity: 0.001 }) };
  const { end } = runBoard({ main: bus(3), ...stores, mcu: mcu({ vref: 3 }) }, "100 s");
  expect([end.reason, end.time_s]).toEqual(["battery_empty", about(3.6 / 3.75)]);
});

test("a plain capacitor does not put off the outage of an empty battery", () => {
  const parts = { cell: cell({ capacity: 0.1, resistance: 1 }), c: capacitor({ capacitance: 0.1 }), mcu: mcu() };
  // The capacitor has given 1 mC as the bus sagged by 10 mV.
  expect(runBoard(parts).end).toMatchObject({ reason: "battery_empty", time_s: about(36.1) });
});
