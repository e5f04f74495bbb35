import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { Time } from "../../kernel/time";
import { summarise } from "../../simulation/summary";
import { bus, cell, converter, core, curve, source, supercap } from "../../testing/parts";
import { designOf, start } from "../../testing/simulate";
import { has, inFolder } from "../../testing/tools";

const hasNgspice = has("ngspice", ["ngspice", "--version"]);
const TOLERANCE = 1e-5;
const SECONDS = 100;
/** Inside pulses and between them. */
const SAMPLE_SECONDS = [10.1, 25.6, 40.1, 55.6, 70.1, 85.6, 99.1];

const mcu = (keys) => ({
  ...core({ period: "1 s", steps: [{ run: "200 ms" }] }, keys),
  states: { active: { current: 20 }, sleep: { current: 0.5 } },
});
const behindBuck = { buck: converter({ efficiency: 85, quiescent: 0.1 }), mcu: mcu({ power: "buck", vref: 1.8 }) };
const BUCK = "1.8 * v(load) / 0.85 / v(bus) + 0.1m";

const battery = cell({
  capacity: 0.15,
  ocv: curve("voltage", [0, 20, 100], [3, 3.6, 4.2]),
  resistance: curve("resistance", [0, 100], [20, 5]),
});
/** The node `soc` is the charge from 0 to 1, on 0.15 mAh. */
const BATTERY = `Csoc soc 0 0.54 ic=1
  Bsoc soc 0 I = i(Vstore)
  Bcell inner 0 V = pwl(v(soc), 0,3, 0.2,3.6, 1,4.2) - i(Vstore) * (20 - 15 * v(soc))`;
const CAPACITOR = "Ccap inner 0 0.1 ic=3\nIleak inner 0 50u";
const capacitor = (keys) => supercap({ leakage: "50 uA", v_off: 1, ...keys });

const CIRCUITS = {
  "a battery under pulses of current": [{ main: bus(), store: battery, mcu: mcu() }, BATTERY, "v(load)"],
  "a battery under pulses of power": [{ main: bus(), store: battery, ...behindBuck }, BATTERY, BUCK],
  "a supercapacitor between a harvester and pulses of current": [
    { main: bus(), store: capacitor(), sun: source(3, 2), mcu: mcu() },
    CAPACITOR,
    "v(load) - 6m / v(bus)",
  ],
  "a supercapacitor under pulses of power": [
    {
      main: bus(),
      store: capacitor(),
      charger: converter({ type: "linear" }),
      sun: source(5, 3, "charger"),
      ...behindBuck,
    },
    CAPACITOR,
    `${BUCK} - 3m`,
  ],
  "a supercapacitor behind a converter with an efficiency curve": [
    {
      main: bus(1.8),
      boost: converter({ input_variable: "voltage", ...curve("efficiency", [1, 3], [70, 90]) }),
      store: capacitor({ power: "boost", capacitance: "300 mF" }),
      mcu: mcu({ vref: 1.8 }),
    },
    CAPACITOR.replace("0.1", "0.3"),
    "1.8 * v(load) / (0.6 + 0.1 * v(bus)) / v(bus)",
  ],
};

/** The store's voltage at each sample, then the charge in mC and the energy in mJ that it gave. */
function onNgspice(store, drawnAmps) {
  const probes = [...SAMPLE_SECONDS.map((at) => ["v(bus)", at]), ["v(charge)", SECONDS], ["v(energy)", SECONDS]];
  const netlist = `pulsed load
    ${store}
    Vstore inner bus 0
    Vload load 0 pulse(20m 0.5m 0.19999995 100n 100n 0.7999999 1)
    Bload bus 0 I = ${drawnAmps}
    Bcharge 0 charge I = i(Vstore)
    Ccharge charge 0 1m ic=0
    Benergy 0 energy I = i(Vstore) * v(bus)
    Cenergy energy 0 1m ic=0
    .ic v(bus)=3
    .options reltol=1e-7
    .tran 2m ${SECONDS} 0 2m uic
    ${probes.map(([node, at], index) => `.meas tran m${index} find ${node} at=${at}`).join("\n")}
    .end`;
  const output = inFolder({ "load.cir": netlist.replace(/^ +/gm, "") }, (cwd) =>
    execFileSync("ngspice", ["-b", "load.cir"], { cwd, encoding: "utf8", stdio: "pipe" }),
  );
  return probes.map((_, index) => Number(new RegExp(`^m${index} += +(\\S+)`, "m").exec(output)?.[1]));
}

function onMilliwatt(parts) {
  const simulation = start(designOf(parts, `${SECONDS} s`));
  const volts = SAMPLE_SECONDS.map((at) => {
    simulation.advance(Infinity, Time.of(at));
    return simulation.system.power.meters.get("store").volts;
  });
  simulation.advance(Infinity);
  const { charge_mAh, energy_mJ } = summarise(simulation).parts.store;
  return [...volts, charge_mAh * 3600, energy_mJ];
}

describe.skipIf(!hasNgspice)("voltage, charge and energy agree with ngspice", () => {
  test.for(Object.entries(CIRCUITS))("for %s", async ([, [parts, store, drawnAmps]], { annotate }) => {
    const theirs = onNgspice(store, drawnAmps);
    const error = Math.max(...onMilliwatt(parts).map((ours, index) => Math.abs(ours / theirs[index] - 1)));
    await annotate(`Largest relative difference: ${error.toExponential(1)}`);
    expect(error).toBeLessThan(TOLERANCE);
  });
});
