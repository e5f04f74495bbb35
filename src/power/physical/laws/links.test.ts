import { describe, expect, test } from "vitest";
import { about, capacitor, diode, drawing, ldo, powerSwitch, resistor, runBoard } from "../../../testing/boards";
import { bus, cell, converter, core, curve, load } from "../../../testing/parts";

/** One second of a 4 V cell that feeds `part` through `link`. */
const through = (link, part, cellKeys) =>
  runBoard({ cell: cell(cellKeys), link, a: { ...part, power: "link" } }, "1 s");

test.each([
  ["a resistor drops I·R", resistor({ resistance: 100 }), 3],
  ["a switch drops nothing unless it has a resistance", powerSwitch(), 4],
  ["a switch that is on is a resistor", powerSwitch({ resistance: 50 }), 3.5],
  ["a diode drops 0.3 V unless told otherwise", diode(), 3.7],
  ["a diode drops forward + I·R", diode({ forward: 0.5, resistance: 20 }), 3.3],
])("%s, and that is its loss", (_, link, volts) => {
  const { parts, energy_mJ } = through(link, load(10));
  expect(parts.a).toMatchObject({ voltage_min: about(volts), mean_mA: about(10) });
  expect([parts.link.loss_mJ, energy_mJ.losses]).toEqual([about(10 * (4 - volts)), about(10 * (4 - volts))]);
});

test.each([
  ["a resistor carries current towards a battery", resistor({ resistance: 100 }), -10],
  ["a switch carries current towards a battery", powerSwitch({ resistance: 100 }), -10],
  ["a diode carries none towards a battery", diode({ resistance: 100 }), 0],
])("%s", (_, link, mA) => {
  const { parts } = runBoard({ cell: cell(), link, low: cell({ ocv: 3, soc_init: 50, power: "link" }) }, "1 s");
  expect(parts.low.mean_mA).toEqual(about(mA));
});

test.each([
  [0.5, 3],
  [1.2, 2.8],
])("a linear converter with a dropout of %d V holds the lesser of vref and Vin − dropout", (dropout, volts) => {
  const { parts } = through(ldo({ dropout }), load(10, { vref: 3 }));
  expect([parts.a.voltage_min, parts.cell.mean_mA]).toEqual([about(volts), about(10)]);
});

describe("a switching converter at 50 % with 1 mA of quiescent current, between 4 V and 10 mA", () => {
  test.each([
    ["steps down as a buck", "buck", 3, 3, 16],
    ["steps up as a boost", "boost", 5, 5, 26],
    ["steps down by default", undefined, 3, 3, 16],
    ["steps up by default", undefined, 5, 5, 26],
    ["is a wire as a buck set above its input", "buck", 5, 4, 11],
    ["is a wire as a boost set below its input", "boost", 3, 4, 11],
  ])("%s", (_, topology, vref, volts, mA) => {
    const { parts } = through(converter({ topology, efficiency: 50, quiescent: 1 }), load(10, { vref }));
    expect([parts.a.voltage_min, parts.cell.mean_mA]).toEqual([about(volts), about(mA)]);
  });
});

test("a buck holds its input at its vref with a current between its two laws", () => {
  // As a wire 8 mA would leave 3.2 V, and switching takes 16 mA at 3 V. The cell gives 10 mA there.
  const buck = converter({ topology: "buck", efficiency: 50 });
  const { parts, end } = through(buck, load(8, { vref: 3 }), { resistance: 100 });
  expect(end.reason).toBe("duration");
  expect(parts.cell).toMatchObject({ voltage_end: about(3), mean_mA: about(10) });
  expect(parts.link.loss_mJ).toEqual(about(3 * 2));
});

test("a buck holds a falling capacitor at its vref, if the supply lies between its two laws", () => {
  const buck = converter({ topology: "buck", efficiency: 50 });
  const a = load(8, { vref: 3, power: "buck" });
  const { parts } = runBoard({ cell: cell({ resistance: 100 }), c: capacitor(), buck, a }, "10 s");
  expect(parts.c).toMatchObject({ voltage_min: about(3), voltage_end: about(3) });
  expect(parts.cell.peak_mA).toEqual(about(10));
});

test.each([265, 269, 300])("a buck becomes a wire as its capacitor falls through its vref: at %d ms", (ms) => {
  const rail = { gate: powerSwitch({ initial_state: "off", resistance: 1 }), rail: bus(undefined, "gate") };
  const c = capacitor({ power: "rail", capacitance: "200 uF", v_init: 3.5 });
  const buck = converter({ power: "rail", topology: "buck", efficiency: 85 });
  const a = drawing({ resistance: 2000 }, { power: "buck", vref: 2.2 });
  // It gives 2.42 mW / 0.85 down to 2.2 V, and then falls with 400 ms.
  const wireMs = (100 * (3.5 ** 2 - 2.2 ** 2)) / (2.42 / 0.85);
  const { parts } = runBoard({ cell: cell(), ...rail, c, buck, a }, ms);
  expect(parts.c.voltage_end).toEqual(about(2.2 * Math.exp((wireMs - ms) / 400), 1e-4));
});

describe("of several solutions the highest holds", () => {
  test("for a fixed power", () => {
    // 30 mW are 10 mA at 3 V, or 30 mA at 1 V.
    const { parts } = runBoard({ cell: cell({ resistance: 100 }), a: drawing({ power: 30 }) }, "1 s");
    expect(parts.cell.voltage_min).toEqual(about(3));
  });

  test("for a boost that could be a wire, even after it had to switch", () => {
    // 8 mA leave 3.2 V through a wire, or 2.95 V when boosted. 9.5 mA have to be boosted: V·(4 − V) / 100 Ω = P.
    const states = { active: { current: 9.5 }, sleep: { current: 8 } };
    const mcu = core({ period: "1 s", steps: [{ run: 100 }] }, { vref: 3.1, states });
    const { parts } = through(converter({ topology: "boost", efficiency: 80 }), mcu, { resistance: 100 });
    expect(parts.cell.voltage_min).toEqual(about(2 + Math.sqrt(4 - (0.1 * 3.1 * 9.5) / 0.8)));
    expect(parts.cell.voltage_end).toEqual(about(3.2));
  });
});

test.each([
  ["a linear converter takes the limit", ldo(), 3, 5],
  ["a buck takes the actual power", converter({ topology: "buck", efficiency: 50 }), 3, (2 * 5) / (0.5 * 4)],
  ["a boost takes the actual power, even below Vin", converter({ topology: "boost", efficiency: 80 }), 5, 3.125],
])("at a limit of 5 mA into 400 Ω the output falls to 2 V, and %s", (_, link, vref, mA) => {
  const { parts } = through({ ...link, current_limit: 5 }, drawing({ resistance: 400 }, { vref }));
  expect([parts.a.voltage_min, parts.a.mean_mA, parts.cell.mean_mA]).toEqual([about(2), about(5), about(mA)]);
});

test.each([
  ["linear converter", ldo()],
  ["switching converter", converter()],
  ["boost that is a wire", converter({ topology: "boost" })],
])("a %s takes no current back from a higher capacitor", (_, link) => {
  const rail = { link: { ...link, current_limit: 10 }, rail: bus(3, "link") };
  const { parts } = runBoard({ cell: cell({ soc_init: 50 }), ...rail, c: capacitor({ power: "rail", v_init: 5 }) });
  expect([parts.c.voltage_end, parts.cell.charge_mAh]).toEqual([about(5), about(0)]);
});

test("a linear converter whose output is held up takes nothing as its input rises through the dropout", () => {
  const first = { first: ldo({ current_limit: 1 }), mid: bus(3, "first"), c1: capacitor({ power: "mid", v_init: 0 }) };
  const second = { second: ldo({ power: "mid", dropout: 0.2, current_limit: 4 }), low: bus(2, "second") };
  const c2 = capacitor({ power: "low", capacitance: "10 mF", esr: 1, v_init: 1.9 });
  const a = drawing({ power: 2 }, { power: "low" });
  const { parts } = runBoard({ cell: cell(), ...first, ...second, c2, a }, "1 s");
  expect([parts.c1.voltage_end, parts.second.mean_mA]).toEqual([about(1), about(0)]);
});

test("a buck between two empty capacitors conducts from the start", () => {
  const c1 = capacitor({ power: "mid", capacitance: "50 uF", esr: 2, v_init: 0 });
  const c2 = capacitor({ power: "low", capacitance: "50 uF", v_init: 0 });
  const first = { first: ldo({ current_limit: 5 }), mid: bus(3, "first") };
  const buck = converter({ power: "mid", topology: "buck", efficiency: 75, current_limit: 9 });
  const { parts } = runBoard({ cell: cell(), ...first, c1, buck, low: bus(2, "buck"), c2 }, "1 ms");
  // They share 5 µC, 5 mV apart. For some microseconds the buck may be at its limit, which adds a little.
  expect(parts.c2.voltage_end).toEqual(about(0.0525, 0.02));
});

test("max_current warns and limits nothing", () => {
  const { parts, warnings } = through(ldo({ max_current: 5 }), load(10, { vref: 3 }));
  expect(parts.a).toMatchObject({ mean_mA: about(10), voltage_min: about(3) });
  expect(warnings).toEqual([expect.stringContaining("parts.link.max_current")]);
});

test.each([
  ["between two curves is interpolated in the input voltage", 3.5, 0.625],
  ["below the first curve is that curve's", 2, 0.55],
  ["above the last curve is that curve's", 6, 0.85],
])("the efficiency %s", (_, ocv, efficiency) => {
  const efficiency_curves = [
    { input_voltage: 3, ...curve("efficiency", [5, 15], [50, 60]) },
    { input_voltage: 5, ...curve("efficiency", [5, 15], [80, 90]) },
  ];
  const { parts } = through(converter({ efficiency_curves }), load(10, { vref: 2 }), { ocv });
  expect(parts.cell.mean_mA).toEqual(about(20 / (efficiency * ocv)));
});

describe.each([
  ["switch", powerSwitch, undefined],
  ["linear converter", ldo, 3],
])("a %s", (_, linkOf, vref) => {
  test.each([
    ["takes its quiescent current when on", { shutdown: 0.25 }, 11],
    ["is open and takes its shutdown current when off", { initial_state: "off", shutdown: 0.25 }, 0.25],
    ["takes nothing when off, unless told", { initial_state: "off" }, 0],
  ])("%s", (_, keys, mA) => {
    const { parts } = through(linkOf({ quiescent: 1, ...keys }), load(10, { vref }));
    expect(parts.cell.mean_mA).toEqual(about(mA));
  });
});
