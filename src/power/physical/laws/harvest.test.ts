import { describe, expect, test } from "vitest";
import { SLOPED, about, charger, diode, panel, resistor, runBoard, samples } from "../../../testing/boards";
import { cell, converter, curve, load, source } from "../../../testing/parts";

/** A half-full cell at a fixed voltage, for one second. */
const onCell = (ocv, parts, settings) => runBoard({ cell: cell({ ocv, soc_init: 50 }), ...parts }, "1 s", settings);
const behind = (link, sun) => ({ link, sun: { ...sun, power: "link" } });
const workingPoint = ({ mean_mA, energy_mJ }) => ({ mA: mean_mA, volts: energy_mJ / mean_mA });

describe("a panel of four figures", () => {
  // a = 1 V / ln 10, so its dark current grows tenfold with each volt.
  const sun = (keys) => panel({ curve: undefined, voc: 5, isc: 10, vmp: 4, imp: 9, ...keys });
  const darkMa = (volts) => (10 * (10 ** volts - 1)) / (10 ** 5 - 1);

  test.each([
    ["gives about imp at vmp", {}, 4, 10 - darkMa(4)],
    ["gives nothing at voc", {}, 5, 0],
    ["gives in proportion to the light, less its dark current", { light: 100, rated_light: 200 }, 4, 5 - darkMa(4)],
    ["is scaled as a whole", { scale: 3 }, 4, 3 * (10 - darkMa(4))],
  ])("%s", (_, keys, volts, mA) => {
    expect(onCell(volts, { sun: sun(keys) }).parts.sun.mean_mA).toEqual(about(mA));
  });

  test("drains a battery at night, so its charge and `harvested` are net", () => {
    const { parts, energy_mJ } = onCell(4, { sun: sun({ light: samples(250, 1000, 0) }) });
    const mA = 2.5 - darkMa(4);
    expect([parts.sun.mean_mA, parts.cell.mean_mA, energy_mJ.harvested]).toEqual([
      about(mA),
      about(-mA),
      about(4 * mA),
    ]);
  });

  test("drains nothing behind a diode", () => {
    expect(onCell(4, behind(diode(), sun({ light: 0 }))).parts.cell.mean_mA).toEqual(about(0));
  });
});

test.each([
  ["is linear between its points", {}, 5, 5],
  ["continues its last segment", {}, 7, -5],
  ["is shifted by other light", { light: 700 }, 5, 2],
  ["is scaled", { scale: 2, light: 700 }, 5, 4],
])("a measured curve %s", (_, keys, volts, mA) => {
  expect(onCell(volts, { sun: panel(keys) }).parts.sun.mean_mA).toEqual(about(mA));
});

test.each([
  ["behind a diode works a drop above the bus", diode({ forward: 0.5 }), 7.5, 4.5],
  ["behind a resistor works where the two lines cross", resistor({ resistance: 200 }), 5, 5],
  ["behind a switching converter works at its maximum power", converter({ efficiency: 50 }), 10, 4],
])("on a 4 V bus a panel %s", (_, link, mA, volts) => {
  expect(workingPoint(onCell(4, behind(link, panel())).parts.sun)).toEqual({ mA: about(mA), volts: about(volts) });
});

test.each([0, 50])(
  "a full battery of %d Ω holds the bus at its own voltage, and the surplus is unused",
  (resistance) => {
    const { parts, energy_mJ } = runBoard({ cell: cell({ resistance }), sun: panel(), a: load(3) }, "1 s");
    expect(parts.cell).toMatchObject({ soc_end: 100, voltage_end: about(4), mean_mA: about(0) });
    expect(energy_mJ).toMatchObject({ harvested: about(40), loads: about(12), unused: about(28) });
  },
);

test.each([
  ["gives at most its iref", 5, 3, 3],
  ["is a voltage below that", 5, 30, 10],
  ["takes nothing back", 3, 30, 0],
])("a source behind a resistor %s", (_, vref, iref, mA) => {
  const { parts } = onCell(4, behind(resistor({ resistance: 100 }), source(vref, iref)));
  expect(parts.cell.mean_mA).toEqual(about(-mA));
});

describe("into a 4 V cell", () => {
  const linear = (keys) => charger({ type: "linear", ...keys });
  const half = (keys) => charger({ efficiency: 50, ...keys });
  const overCurrent = { input_variable: "current", ...curve("efficiency", [0, 10], [20, 80]) };

  test.each([
    ["a linear charger gives the panel's current at Vb + dropout", linear({ dropout: 1 }), panel(), 5, [5, 5]],
    ["a linear charger gives a source's iref at just enough voltage", linear({ dropout: 1 }), source(5, 7), 7, [7, 5]],
    ["a switching charger gives η·P / Vb of a source", half(), source(2, 12), 3, [12, 2]],
    ["a switching charger gives η·P / Vb of a panel's maximum", half(), panel(), 5, [10, 4]],
    ["mppt holds a panel at its share of the open-circuit voltage", half({ mppt: 50 }), panel(), 3.75, [10, 3]],
    ["mppt follows the present open-circuit voltage", half({ mppt: 50 }), panel({ light: 500 }), 1.5625, [5, 2.5]],
    ["a source gives only what a linear charger takes", linear({ current_limit: 2 }), source(5, 7), 2, [2, 5]],
    ["a source gives only what a switching charger takes", half({ current_limit: 1 }), source(2, 12), 1, [4, 2]],
    ["a panel rises until it gives a linear charger's limit", linear({ current_limit: 2 }), panel(), 2, [2, 5.6]],
    // 25 mW are also there at 2.5 V.
    ["a panel not used in full works at the higher voltage", half({ current_limit: 3.125 }), panel(), 3.125, [5, 5]],
    ["η is looked up at the offered point", charger({ ...overCurrent, current_limit: 5 }), panel(), 5, [5, 5]],
  ])("%s", (_, link, sun, givenMa, [mA, volts]) => {
    const { parts } = onCell(4, behind(link, sun));
    expect(parts.cell.mean_mA).toEqual(about(-givenMa));
    expect(workingPoint(parts.sun)).toEqual({ mA: about(mA), volts: about(volts) });
  });

  test.each([
    ["from a source below Vb + dropout", linear({ dropout: 1.1 }), source(5, 7), 25],
    ["from a panel in the dark, and takes nothing back", linear(), panel({ light: 0 }), 25],
    ["to a bus above v_max", half({ v_max: 3.9 }), panel(), 25],
    ["below temperature_min", half({ temperature_min: 0 }), panel(), -0.1],
    ["above temperature_max", half({ temperature_max: 45 }), panel(), 45.1],
  ])("a charger gives nothing %s, but takes its quiescent current", (_, link, sun, temperature) => {
    const { parts } = onCell(4, behind({ ...link, quiescent: 0.5 }, sun), { temperature });
    expect([parts.cell.mean_mA, parts.sun.mean_mA]).toEqual([about(0.5), about(0)]);
  });

  test.each([0, 45])("a charger works at its limit of %d °C itself", (temperature) => {
    const link = half({ temperature_min: 0, temperature_max: 45 });
    expect(onCell(4, behind(link, panel()), { temperature }).parts.cell.mean_mA).toEqual(about(-5));
  });
});

describe("a charger with a v_max of 3.8 V", () => {
  const solar = behind(charger({ type: "linear", v_max: 3.8 }), source(5, 10));
  const sloped = (resistance) => cell({ ocv: SLOPED, soc_init: 50, resistance });

  test("gives a fixed current, and then one that fades with the cell's time constant", () => {
    // It gets to v_max at 70 %, after 2 h. 10 Ω and 360 F make 1 h.
    const { parts } = runBoard({ cell: sloped(10), ...solar }, "3 h");
    expect(parts.cell).toMatchObject({ voltage_end: about(3.8), soc_end: about(80 - 10 / Math.E) });
  });

  test("holds a cell with no resistance there, and then feeds only the load", () => {
    const { parts, energy_mJ } = runBoard({ cell: sloped(0), ...solar, a: load(1) }, "10 h");
    expect([parts.cell.soc_end, parts.sun.charge_mAh, energy_mJ.unused]).toEqual([about(80), about(40), about(0)]);
  });
});
