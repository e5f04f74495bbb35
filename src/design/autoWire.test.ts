import { expect, test } from "vitest";
import { designOf } from "../testing/simulate";
import { analyse } from "./analyse";
import { insertLink, takesLink } from "./connect";
import { emptyDesign } from "./document";
import { setWithSharedLight, swapParts } from "./edits";
import { addFragment, fragmentOf } from "./fragment";
import { mergeChanges, reuseUnchanged } from "./json";

const PARTS = {
  cell: { kind: "battery", capacity: 1, ocv: 3 },
  mcu: { kind: "core", vref: 3, states: { active: { current: 1 }, sleep: { current: 0 } } },
  imu: { kind: "sensor", vref: 3, register_memory: 4 },
  leak: { kind: "sensor", vref: 3 },
  buck: { kind: "converter" },
  low: { kind: "power_bus", vref: 1.8 },
  pv: { kind: "panel" },
  charger: { kind: "charger" },
  gate: { kind: "switch" },
  c1: { kind: "capacitor" },
};

const build = (...names) =>
  names.reduce((design, name) => addFragment(design, designOf({ [name]: PARTS[name] })).design, emptyDesign("Test"));
const wiring = ({ parts }) =>
  Object.entries(parts)
    .map(([name, { power, bus }]) => [name, power, bus].filter(Boolean).join(">"))
    .sort();

test.each([[["cell", "mcu", "imu"]], [["imu", "mcu", "cell"]], [["mcu", "cell", "imu"]]])(
  "parts added in the order %j wire themselves into a design that runs",
  (order) => {
    const design = build(...order);
    expect(wiring(design)).toEqual(["cell>rail", "data", "imu>rail>data", "mcu>rail>data", "rail"]);
    expect(analyse(design).problems).toEqual([]);
  },
);

test("a load without registers gets no data bus, and a spare converter takes the next part", () => {
  expect(wiring(build("cell", "leak"))).toEqual(["cell>rail", "leak>rail", "rail"]);
  expect(wiring(build("cell", "buck", "low"))).toEqual(["buck>rail", "cell>rail", "low>buck", "rail"]);
});

test("a converter put before a battery gives the bus the voltage that it then needs", () => {
  const design = insertLink(build("cell", "mcu", "buck"), "buck", "cell");
  expect(design.parts).toMatchObject({ cell: { power: "buck" }, buck: { power: "rail" }, rail: { vref: "3.3 V" } });
  expect([takesLink(design, "cell", "converter"), takesLink(design, "mcu", "converter")]).toEqual([false, true]);
});

test.each([[["cell", "pv", "charger"]], [["charger", "cell", "pv"]], [["pv", "charger", "cell"]]])(
  "a panel and a charger added in the order %j find each other",
  (order) => expect(wiring(build(...order))).toEqual(["cell>rail", "charger>rail", "pv>charger", "rail"]),
);

test("a panel prefers a charger to another spare link, and the charger takes the voltage off the main bus", () => {
  const { parts } = build("low", "cell", "gate", "charger", "pv");
  expect([parts.pv.power, parts.low]).toEqual(["charger", { kind: "power_bus" }]);
});

test("a capacitor takes no spare link, but one put on a link makes its rail", () => {
  expect(build("cell", "gate", "c1").parts.c1.power).toBe("rail");
  const design = build("cell", "pv", "charger", "gate", "leak");
  const putOn = (on) => addFragment(design, designOf({ c1: PARTS.c1 }), { on }).design.parts;
  for (const on of ["gate", "leak"])
    expect(putOn(on)).toMatchObject({ c1: { power: "gate_out" }, leak: { power: "gate_out" } });
  for (const on of ["cell", "charger", "rail"]) expect(putOn(on).c1.power).toBe("rail");
});

test("a load copied without its switch goes to the bus, and one copied with it keeps it", () => {
  const design = build("cell", "gate", "leak");
  const pasted = (...names) => addFragment(design, fragmentOf(design, names)).design.parts;
  expect(fragmentOf(design, ["leak"]).parts.leak.power).toBe("rail");
  expect(pasted("gate", "leak")).toMatchObject({ gate2: { power: "rail" }, leak2: { power: "gate2" } });
});

test("copies name each other, and a load copied without its converter goes to the bus", () => {
  const design = build("cell", "buck", "mcu", "imu");
  design.parts.mcu.workload = { type: "steps", steps: [{ read: "imu" }] };
  design.parts.imu.offset = 16;
  const { design: pasted, names } = addFragment(design, fragmentOf(design, ["mcu", "imu"]));
  expect(names).toEqual(["mcu2", "imu2"]);
  expect(pasted.parts.mcu2).toMatchObject({ power: "rail", workload: { steps: [{ read: "imu2" }] } });
  expect([pasted.parts.imu.offset, pasted.parts.imu2.offset]).toEqual([16, undefined]);
});

test("a pasted file never replaces another of its name", () => {
  const withLog = (text) =>
    designOf({ probe: { kind: "sensor", profile: { input_file: "log.csv" } } }, "1 s", {
      files: { "log.csv": { text } },
    });
  expect(Object.keys(addFragment(withLog("1"), withLog("1")).design.files)).toEqual(["log.csv"]);
  const { design } = addFragment(withLog("1"), withLog("2"));
  expect(design.files).toEqual({ "log.csv": { text: "1" }, "log2.csv": { text: "2" } });
  expect(design.parts.probe2.profile.input_file).toBe("log2.csv");
});

test("swapping two parts changes only their order", () => {
  const design = build("cell", "imu");
  expect(Object.keys(swapParts(design, "imu", "cell").parts)).toEqual(["imu", "rail", "cell", "data"]);
  expect(swapParts(design, "imu", "cell")).toEqual(design);
});

test("a panel's voltage follows a change of the light that it shares with its current, and keeps its curve", () => {
  const panel = (latitude) =>
    designOf({
      pv: {
        kind: "source",
        vref: { daylight: { latitude }, lut: "v" },
        iref: { daylight: { latitude: 45 }, lut: "i" },
      },
    });
  const moved = (design) =>
    setWithSharedLight(design, ["parts", "pv", "iref", "daylight", "latitude"], 60).parts.pv.vref;
  expect(moved(panel(45))).toEqual({ daylight: { latitude: 60 }, lut: "v" });
  expect(moved(panel(10))).toEqual({ daylight: { latitude: 10 }, lut: "v" });
});

test("reparsed JSON keeps the identity of what did not change, and merges with another change", () => {
  const base = { a: { x: [1] }, b: { y: 1, z: 2 } };
  const ours = reuseUnchanged(base, { a: { x: [1] }, b: { y: 5, z: 2 } });
  expect(ours.a).toBe(base.a);
  expect(reuseUnchanged(base.b, { z: 2, y: 1 })).not.toBe(base.b);
  expect(mergeChanges(base, ours, { b: { y: 1, z: 9 }, c: 1 })).toEqual({ b: { y: 5, z: 9 }, c: 1 });
});
