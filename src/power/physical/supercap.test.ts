import { describe, expect, test } from "vitest";
import { analyse } from "../../design/analyse";
import { describeProblem } from "../../design/problems";
import { headline } from "../../simulation/headline";
import { defaultSignals } from "../../simulation/probes";
import { bus, cell, converter, core, curve, load, source, supercap } from "../../testing/parts";
import { designOf, expectNear, run, start } from "../../testing/simulate";

const charger = (volts, mA) => ({ charger: converter({ type: "linear" }), sun: source(volts, mA, "charger") });
const unregulated = (keys, parts, duration) => run({ main: bus(), cap: supercap(keys), ...parts }, duration);

describe("100 mF between 2 V and 3 V, which is 100 mC and 250 mJ", () => {
  test("feeds a fixed power for its usable energy, and then the load's converter stops too", () => {
    const lamp = { buck: converter({ efficiency: 80 }), lamp: load(2, { power: "buck", vref: 2 }) };
    const { parts, end, lifetime_s } = unregulated({}, lamp, "100 s");
    expectNear(parts.cap.powered_s, 250 / 5);
    expectNear(parts.cap.charge_mAh, 100 / 3600, 1e-6);
    expect([parts.cap.soc_end, parts.lamp.restarts, end.reason]).toEqual([0, 0, "duration"]);
    expectNear(lifetime_s, 250 / 5);
    const quiet = unregulated({}, { ...lamp, buck: converter({ quiescent: 1 }) }, "1 h");
    expectNear(quiet.parts.cap.voltage_end, 2);
  });

  test("feeds a power and a current together as the closed form says", () => {
    const { parts } = unregulated({ leakage: 1 }, { buck: converter(), lamp: load(2, { power: "buck", vref: 2 }) });
    // t = C/I · (ΔV − P/I · ln((I·V0 + P) / (I·V1 + P)))
    expectNear(parts.cap.powered_s, 100 * (1 - 4 * Math.log(7 / 6)), 1e-6);
    expect(parts.cap.voltage_end).toBe(0);
  });

  test("keeps its phase over a thousand restarts behind a converter on a regulated bus", () => {
    const parts = { main: bus(2), boost: converter({ efficiency: 80 }), cap: supercap({ power: "boost" }) };
    // On, it gives 4 mW / 0.8 for 50 s; off, it takes 2 mW · 0.8 for 156.25 s.
    const summary = run({ ...parts, sun: source(2, 1), lamp: load(3, { vref: 2 }) }, `${1000 * 206.25 + 25} s`);
    expect(summary.parts.lamp.restarts).toBe(1000);
    expectNear(summary.parts.cap.voltage_end, Math.sqrt(6.5), 1e-7);
    expectNear(summary.parts.lamp.states.unpowered.time_s, 156_250);
  });

  test.each([
    ["a current", charger(4, 1), 300],
    ["a power", { sun: source(3, 1) }, 150],
    ["a source at exactly v_on", charger(3, 1), 300],
  ])("charges from 0 V on %s, and its first start counts as a restart", (_, sun, seconds) => {
    const { parts } = unregulated({ v_init: 0 }, { ...sun, lamp: load(0.5) }, "400 s");
    expectNear(parts.lamp.states.unpowered.time_s, seconds, 1e-8);
    expectNear(parts.lamp.charge_mAh * 3600, 0.5 * (400 - seconds), 1e-8);
    expect(parts.lamp.restarts).toBe(1);
  });

  test("stays full under a surplus, takes only what it leaks, and leaves the rest unused", () => {
    const { parts, energy_mJ } = unregulated({ leakage: 0.1, v_on: 3.6 }, charger(3.6, 1.1), "160 s");
    expect([parts.cap.voltage_end, parts.cap.soc_end, parts.cap.restarts]).toEqual([3.6, 100, 1]);
    expectNear(energy_mJ.unused, 100 * 3.6);
    expectNear(parts.cap.loss_mJ, 0.1 * (60 * 3.3 + 100 * 3.6));
  });

  test("rests for years where a power in meets a current out, in few steps", () => {
    const parts = { main: bus(), cap: supercap({ capacitance: "10 uF" }), sun: source(2.5, 3), lamp: load(3) };
    const simulation = start(designOf(parts, "10 y"));
    let steps = 0;
    simulation.observe({ stepStarts: () => expect(++steps).toBeLessThan(2000), stepEnds: () => undefined });
    simulation.advance(10);
    expect(simulation.end.reason).toBe("duration");
    expectNear(simulation.system.power.meters.get("cap").volts, 2.5);
  });

  test.each([undefined, 3])("gives no quiescent current once it is spent, on a bus with vref %s", (vref) => {
    const dark = { mppt: converter({ quiescent: 1 }), sun: source(3, 0, "mppt") };
    const { parts, energy_mJ } = run({ main: bus(vref), cap: supercap(), ...dark }, "1 d");
    expect(parts.cap.voltage_end).toBe(0);
    expectNear(energy_mJ.losses, 450);
    expectNear(parts.cap.charge_mAh, 300 / 3600, 1e-6);
    expectNear(-parts.mppt.charge_mAh, (vref ? 150 : 300) / 3600, 1e-6);
  });

  test("looks its converter's efficiency up at its own voltage", () => {
    const boost = converter({ input_variable: "voltage", ...curve("efficiency", [2, 3], [60, 90]) });
    const { parts } = run({ main: bus(3), boost, cap: supercap({ power: "boost" }), lamp: load(1, { vref: 3 }) });
    // η = 0.3 V, so t = ∫ C·V·η / P dV.
    expectNear(parts.cap.powered_s, (10 * (27 - 8)) / 3, 1e-6);
  });

  test("does not warn of a supply that only falls out of range without power", () => {
    const parts = { a: load(1, { supply_min: 2 }), ldo: converter({ type: "linear" }) };
    const { warnings } = unregulated({ leakage: 1 }, { ...parts, b: load(1, { power: "ldo", vref: 2 }) });
    expect(warnings).toEqual([]);
  });

  test.each([
    [2.5, "brown_out", 50],
    [2, "duration", 3600],
  ])("behind a linear converter to %s V ends the run as %s", (vref, reason, seconds) => {
    const parts = { main: bus(vref), ldo: converter({ type: "linear" }), lamp: load(1, { vref }) };
    const { end } = run({ ...parts, cap: supercap({ power: "ldo", leakage: reason === "duration" ? 1 : 0 }) });
    expect(end.reason).toBe(reason);
    expectNear(end.time_s, seconds);
  });

  test("shares a regulated bus equally with a battery", () => {
    const { parts } = run({ main: bus(2), cap: supercap(), cell: cell(), lamp: load(5, { vref: 2 }) });
    expectNear(parts.cap.powered_s, 50);
    expectNear(parts.cell.energy_mJ, 250);
  });
});

test("a batteryless design leads with its time powered, and traces its usable energy", () => {
  const mcu = core({ steps: [{ run: "1 s" }] });
  const parts = { main: bus(), cap: supercap(), ...charger(4, 2), mcu };
  const { specs } = analyse(designOf(parts));
  const summary = run(parts, "630 s");
  expect(headline(summary, specs, "main")[0]).toEqual({ label: "Time powered", value: "20.6 %, 10 restarts" });
  expectNear(summary.parts.cap.soc_end, (100 * (2.6 ** 2 - 4)) / (3.6 ** 2 - 4));
  expect(defaultSignals(specs)).toEqual(expect.arrayContaining(["cap.voltage", "cap.soc"]));
});

test.each([
  [{ cap: supercap({ v_on: 2 }) }, /parts\.cap\.v_on: .*must be above "v_off"/],
  [{ cap: supercap({ v_on: 4 }) }, /parts\.cap\.v_on: .*above "v_max"/],
  [{ cap: supercap({ v_init: 4 }) }, /parts\.cap\.v_init: .*above "v_max"/],
  [{ cell: cell({ resistance: 1 }) }, /parts\.main\.vref: .*Format 1 does not allow .*there are 2/],
  [{ cap: supercap({ power: "c" }), c: converter() }, /follows the supercapacitor, but "c" lies between/],
  [{ lamp: load(1, { states: { on: { current: 1 }, unpowered: { current: 1 } } }) }, /states\.unpowered: /],
])("a wrong design with a supercapacitor names the place and the cause: %#", (parts, message) => {
  const { problems } = analyse(designOf({ main: bus(), cap: supercap(), ...parts }));
  expect(problems.map(describeProblem)).toEqual([expect.stringMatching(message)]);
});

test("power that comes and goes within a picosecond is refused, not run for ever", () => {
  const parts = { ...charger(4, 1e6), lamp: load(2e6) };
  expect(() => unregulated({ capacitance: "1 pF" }, parts)).toThrow(/within a picosecond/);
});

test("the messy model refuses a supercapacitor by name", () => {
  const parts = { main: bus(3), cap: supercap(), mcu: core({ steps: [{ run: 1 }] }, { vref: 3 }) };
  const design = designOf(parts, "1 s", { simulation: { duration: "1 s", model: "messy" } });
  expect(() => start(design)).toThrow(/no supercapacitors, and "cap" is one/);
});
