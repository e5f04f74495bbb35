import { describe, expect, test } from "vitest";
import { SLOPED, about, charger, diode, resistor, runBoard, samples, whenCold } from "../../../testing/boards";
import { bus, cell, converter, core, curve, load, source } from "../../../testing/parts";

const drained = (keys, duration, settings) => runBoard({ cell: cell(keys), a: load(10) }, duration, settings);
const charging = (iref) => ({ link: charger({ type: "linear" }), sun: source(6, iref, "link") });

describe("an RC pair of 50 Ω and 2 s", () => {
  const rc = [{ resistance: 50, time_constant: "2 s" }];
  const RISEN = 1 - Math.exp(-1);

  test("starts at zero and builds up with its time constant", () => {
    expect(drained({ resistance: 10, rc }, "2 s").parts.cell.voltage_end).toEqual(about(3.9 - 0.5 * RISEN));
  });

  test("fades at rest", () => {
    const mcu = core({ period: "1 h", steps: [{ run: "2 s" }] });
    const { parts } = runBoard({ cell: cell({ rc }), mcu }, "4 s");
    expect(parts.cell.voltage_end).toEqual(about(4 - (0.5 * RISEN) / Math.E));
  });

  test("is scaled by resistance_factor, as R is, but its time constant is not", () => {
    const { parts } = drained({ resistance: 10, rc, resistance_factor: whenCold(2) }, "2 s", { temperature: 0 });
    expect(parts.cell.voltage_end).toEqual(about(3.8 - RISEN));
  });

  test("sags behind a converter on a regulated bus too", () => {
    // 35 mW settle at 10 mA and 3.5 V.
    const supply = { main: bus(3.5), link: converter(), cell: cell({ rc, power: "link" }) };
    expect(runBoard({ ...supply, a: load(10, { vref: 3.5 }) }, "100 s").parts.cell.voltage_end).toEqual(about(3.5));
  });
});

describe("a capacity_factor of 0.5", () => {
  const keys = { ocv: SLOPED, capacity_factor: whenCold(0.5) };

  test("reads the curves twice as far from full, and reports the charge itself", () => {
    const resistance = curve("resistance", [0, 100], [50, 0]);
    const { parts } = drained({ ...keys, resistance }, "2 h", { temperature: 0 });
    expect(parts.cell).toMatchObject({ soc_end: about(80), voltage_end: about(3.6 - 0.2) });
  });

  test("strands charge: a soc_end of 20 % is reached at 60 %", () => {
    const { parts, end } = drained({ ...keys, soc_end: 20 }, "1 d", { temperature: 0 });
    expect([end.reason, end.time_s, parts.cell.soc_end]).toEqual(["battery_empty", about(4 * 3600), about(60)]);
  });

  test("gives all of it back when it gets warm", () => {
    const { end } = drained(keys, "1 d", { temperature: samples("4 h", 0, 20) });
    expect([end.reason, end.time_s]).toEqual(["battery_empty", about(10 * 3600)]);
  });

  test("empties a battery below half charge the moment that it gets cold", () => {
    const { parts, end } = drained(keys, "1 d", { temperature: samples("6 h", 20, 0) });
    expect([end.reason, end.time_s, parts.cell.soc_end]).toEqual(["battery_empty", about(6 * 3600), about(40)]);
  });

  test("lets a battery that the cold emptied give again, while another has carried the load", () => {
    const backup = { block: diode({ resistance: 1 }), backup: cell({ ocv: 3, power: "block" }) };
    const temperature = samples("1 h", 0, 20);
    const { parts } = runBoard({ cell: cell({ ...keys, soc_init: 40 }), ...backup, a: load(10) }, "3 h", {
      temperature,
    });
    expect([parts.backup.charge_mAh, parts.cell.charge_mAh]).toEqual([about(10), about(20)]);
  });
});

test("self_discharge_factor scales the self-discharge", () => {
  const idle = cell({ self_discharge: 8, self_discharge_factor: whenCold(0.25) });
  expect(runBoard({ idle }, "60 d", { temperature: samples("30 d", 0, 20) }).parts.idle.soc_end).toEqual(about(90));
});

describe("a primary cell", () => {
  const primary = cell({ soc_init: 50, rechargeable: false });

  test("gains no charge from a current into it, and the run warns", () => {
    const { parts, warnings } = runBoard({ primary, ...charging(10) });
    expect(parts.primary).toMatchObject({ soc_end: about(50), charge_mAh: about(-10) });
    expect(warnings).toEqual([expect.stringMatching(/^parts\.primary.*rechargeable/)]);
  });

  test("gives no warning while a harvester only eases its load", () => {
    const { parts, warnings } = runBoard({ primary, ...charging(4), a: load(10) });
    expect([parts.primary.soc_end, warnings]).toEqual([about(44), []]);
  });
});

describe("a pack of 3 in series and 2 in parallel", () => {
  const pack = { series: 3, parallel: 2, ocv: SLOPED, resistance: 20 };

  test("has the pack's voltage and charge in the results", () => {
    const { parts } = drained(pack, "2 h");
    expect(parts.cell).toMatchObject({ charge_mAh: about(20), soc_end: about(90), voltage_end: about(3 * 3.8) });
  });

  test("takes its cutoff for one cell", () => {
    const { end } = drained({ ...pack, cutoff: 3.4 }, "1 d");
    expect([end.reason, end.time_s]).toEqual(["brown_out", about(10 * 3600)]);
  });
});

describe("on an unregulated bus a battery at soc_end", () => {
  const pair = {
    small: cell({ capacity: 10, soc_end: 50, resistance: 10 }),
    link: resistor({ resistance: 10 }),
    big: cell({ power: "link" }),
    a: load(10),
  };

  test("gives no more, and the other goes on", () => {
    const { parts, outages } = runBoard(pair, "3 h");
    expect([parts.small.soc_end, parts.big.charge_mAh, outages]).toEqual([about(50), about(25), 0]);
  });

  test("ends the run only with the last", () => {
    expect(runBoard(pair, "1 d").end).toMatchObject({ reason: "battery_empty", time_s: about(10.5 * 3600) });
  });

  test("still takes charge", () => {
    // After 2 h the surplus is 2 mA, of which each takes half.
    const { link: solar, sun } = charging(samples("2 h", 0, 12));
    const { parts } = runBoard({ ...pair, solar, sun: { ...sun, power: "solar" } }, "3 h");
    expect(parts.small).toMatchObject({ soc_min: about(50), soc_end: about(60) });
  });
});

test("soc_min and its time are those of the first lowest point, and voltage_min is under load", () => {
  // It falls for 2 h, rests for 2 h and then rises.
  const sun = charging(samples("2 h", 0, 10, 15));
  const { parts } = runBoard({ cell: cell({ ocv: SLOPED, resistance: 10 }), ...sun, a: load(10) }, "6 h");
  expect(parts.cell).toMatchObject({ soc_min: about(80), soc_min_time_s: about(7200), soc_end: about(90) });
  expect([parts.cell.voltage_min, parts.a.voltage_min]).toEqual([about(3.7), about(3.7)]);
});

test("a battery that only gains has its soc_min at time 0", () => {
  const { parts } = runBoard({ cell: cell({ soc_init: 50 }), ...charging(10) });
  expect(parts.cell).toMatchObject({ soc_min: 50, soc_min_time_s: 0 });
});
