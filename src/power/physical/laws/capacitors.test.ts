import { describe, expect, test } from "vitest";
import { about, capacitor, charger, diode, ldo, powerSwitch, resistor, runBoard } from "../../../testing/boards";
import { bus, cell, converter, core, load, source } from "../../../testing/parts";

describe("without v_init a capacitor starts at what its bus would have with no load or quiescent current", () => {
  const supply = { cell: cell({ resistance: 100, soc_init: 50 }), a: load(5) };
  const startVolts = (parts, power) =>
    runBoard({ ...supply, ...parts, c: capacitor({ power, capacitance: 1 }) }, "1 us").parts.c.voltage_end;
  const limited = { current_limit: 1, quiescent: 1 };

  test.each([
    ["beside a battery", {}, 4],
    ["between two batteries", { low: cell({ ocv: 3, resistance: 100, soc_init: 50 }) }, 3.5],
    ["with a charger at work", { link: charger({ type: "linear", quiescent: 1 }), sun: source(6, 5, "link") }, 4.5],
  ])("%s", (_, parts, volts) => {
    expect(startVolts(parts, "main")).toEqual(about(volts));
  });

  test.each([
    ["behind a resistor", resistor({ resistance: 100 }), undefined, 4],
    ["behind a diode", diode({ forward: 0.4, resistance: 10 }), undefined, 3.6],
    ["behind a switch that is on", powerSwitch({ resistance: 1, quiescent: 1 }), undefined, 4],
    ["behind a switch that is off", powerSwitch({ resistance: 1, initial_state: "off" }), undefined, 0],
    ["behind a linear converter", ldo(limited), 3, 3],
    ["behind a linear converter in dropout", ldo({ ...limited, dropout: 0.5 }), 3.8, 3.5],
    ["behind a boost", converter({ ...limited, topology: "boost" }), 12, 12],
    ["behind a buck that is a wire", converter({ ...limited, topology: "buck" }), 5, 4],
    ["behind a converter that is off", converter({ ...limited, initial_state: "off" }), 3, 0],
  ])("%s", (_, link, vref, volts) => {
    expect(startVolts({ link, rail: bus(vref, "link"), b: load(2, { power: "rail" }) }, "rail")).toEqual(about(volts));
  });
});

describe("10 mA for 10 ms from a cell of 100 Ω", () => {
  const mcu = core({ period: "1 s", steps: [{ run: 10 }] });
  const lowest = (keys) =>
    runBoard({ cell: cell({ resistance: 100 }), c: capacitor({ capacitance: "100 uF", ...keys }), mcu }, "1 s").parts
      .mcu.voltage_min;

  test("dip for one time constant with 100 µF", () => {
    expect(lowest({})).toEqual(about(3 + Math.exp(-1)));
  });

  test("dip by half at once, and then half as fast, with an esr of 100 Ω", () => {
    expect(lowest({ esr: 100 })).toEqual(about(3 + 0.5 * Math.exp(-0.5)));
  });
});

const alone = (keys, parts, duration) => {
  const rail = { link: powerSwitch({ initial_state: "off", resistance: 1 }), rail: bus(undefined, "link") };
  return runBoard({ cell: cell(), ...rail, c: capacitor({ power: "rail", v_init: 3, ...keys }), ...parts }, duration);
};

test("leakage flows inside the esr, so it drops nothing there and is outside the balance", () => {
  const { parts, energy_mJ } = alone({ leakage: 1, esr: 100 }, {}, "1 s");
  expect(parts.c).toMatchObject({ voltage_end: about(2), charge_mAh: about(0), loss_mJ: about(2.5) });
  expect([energy_mJ.from_storage, energy_mJ.losses]).toEqual([about(0), about(0)]);
});

test("leakage ends with the charge", () => {
  expect(alone({ leakage: 1 }, {}, "10 s").parts.c).toMatchObject({ voltage_end: about(0), loss_mJ: about(4.5) });
});

test("a capacitor counts in from_storage at its terminals, with a battery's sign", () => {
  // Inside it falls from 3 V to 2 V, and the terminals are 0.1 V lower.
  const { parts, energy_mJ } = alone({ esr: 100 }, { a: load(1, { power: "rail" }) }, "1 s");
  expect(parts.c).toMatchObject({ mean_mA: about(1), energy_mJ: about(2.4), voltage_min: about(1.9) });
  expect(energy_mJ.from_storage).toEqual(about(2.4));
});

test("a converter fills a capacitor at its limit, and then holds it", () => {
  const rail = { link: converter({ current_limit: 2, efficiency: 50 }), rail: bus(6, "link") };
  const run = (duration) => runBoard({ cell: cell(), ...rail, c: capacitor({ power: "rail", v_init: 0 }) }, duration);
  expect(run("1 s").parts.c.voltage_end).toEqual(about(2));
  const { parts } = run("1 h");
  expect([parts.c.voltage_end, parts.c.energy_mJ, parts.cell.energy_mJ]).toEqual([about(6), about(-18), about(36)]);
});
