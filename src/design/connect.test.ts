import { expect, test } from "vitest";
import { designOf } from "../testing/simulate";
import { analyse } from "./analyse";
import { insertLink, makeWire, takesLink, wireBetween } from "./connect";
import { removeParts } from "./edits";
import { setIn } from "./json";

const load = (power, rest = {}) => ({ kind: "sensor", power, ...rest });
const board = (parts) =>
  designOf(
    {
      main: { kind: "power_bus" },
      cell: { kind: "battery", power: "main", capacity: 100, ocv: 3.7, resistance: 1 },
      ...parts,
    },
    "1 s",
    { milliwatt: 2 },
  );
const drag = (design, from, start, to) => makeWire(design, wireBetween(design, from, start, to));
const LDO = { kind: "converter", type: "linear", power: "main" };
const SWITCH = { kind: "switch", resistance: 1, power: "main" };

const loose = {
  milliwatt: 1,
  parts: {
    main: { kind: "power_bus", vref: 3.3 },
    low: { kind: "power_bus", vref: 1.8 },
    io: { kind: "functional_bus" },
    boost: { kind: "converter", power: "main" },
    cell: { kind: "battery", power: "boost" },
    spare: { kind: "converter" },
    radio: { kind: "sensor", power: "main" },
  },
};

test("a drag means the same wire in either direction", () => {
  const wire = { part: "radio", port: "bus", target: "io" };
  expect(wireBetween(loose, "radio", "bus", "io")).toEqual(wire);
  expect(wireBetween(loose, "io", "bus", "radio")).toEqual(wire);
  expect(wireBetween(loose, "spare", "output", "radio")).toEqual({ part: "radio", port: "power", target: "spare" });
});

test("a converter hangs on the main bus, and its output feeds another", () => {
  expect(wireBetween(loose, "spare", "output", "main")).toEqual({ part: "spare", port: "power", target: "main" });
  expect(wireBetween(loose, "spare", "output", "low")).toEqual({ part: "low", port: "power", target: "spare" });
});

test("a wire against the rules is refused with the reason", () => {
  expect(wireBetween(loose, "radio", "power", "boost")).toMatch(/serves one part/);
  expect(wireBetween(loose, "radio", "bus", "main")).toMatch(/functional bus/);
});

test("a second load on a converter makes a rail at the first one's voltage, which a third joins", () => {
  const design = board({ ldo: LDO, a: load("ldo", { vref: "1.8 V" }), b: load("main"), c: load("main") });
  const { parts } = drag(drag(design, "b", "power", "ldo"), "ldo", "output", "c");
  expect(parts.ldo_out).toEqual({ kind: "power_bus", power: "ldo", vref: "1.8 V" });
  expect([parts.a.power, parts.b.power, parts.c.power]).toEqual(["ldo_out", "ldo_out", "ldo_out"]);
  expect(analyse({ ...design, parts }).problems).toEqual([]);
});

test("a rail behind a switch has no voltage, whatever its loads say", () => {
  const design = board({ gate: SWITCH, a: load("gate", { vref: 3 }), b: load("main") });
  expect(drag(design, "b", "power", "gate").parts.gate_out).toEqual({ kind: "power_bus", power: "gate" });
});

test("a capacitor wired to a converter gets a rail, and the converter a limit on its inrush", () => {
  const capacitor = { kind: "capacitor", capacitance: "10 uF" };
  const design = board({ ldo: { ...LDO, max_current: 150 }, a: load("ldo", { vref: 3 }), c1: capacitor });
  const wired = drag(design, "c1", "power", "ldo");
  expect(wired.parts).toMatchObject({ c1: { power: "ldo_out" }, a: { power: "ldo_out" }, ldo: { current_limit: 150 } });
  expect(analyse(wired).problems).toEqual([]);
  const limited = setIn(design, ["parts", "ldo", "current_limit"], 20);
  expect(drag(limited, "c1", "power", "ldo").parts.ldo.current_limit).toBe(20);
});

test("a link's output wired to another link feeds it through a rail, but never in a loop", () => {
  const design = drag(board({ ldo: LDO, gate: SWITCH, a: load("gate") }), "ldo", "output", "gate");
  expect(design.parts).toMatchObject({ gate: { power: "ldo_out" }, ldo_out: { power: "ldo", vref: "3.3 V" } });
  expect(wireBetween(design, "gate", "output", "ldo")).toMatch(/loop/);
});

const chain = board({
  ldo: LDO,
  low: { kind: "power_bus", power: "ldo", vref: 1.8 },
  a: load("low"),
  c1: { kind: "capacitor", power: "main", capacitance: "10 uF", esr: 0.1 },
  buck: { kind: "converter", power: "main" },
  b: load("buck", { vref: 2.5 }),
});

test.each(
  ["switch", "diode", "resistor", "converter"].flatMap((kind) =>
    ["a", "b", "c1", "ldo", "low"].map((part) => [kind, part]),
  ),
)("a %s goes into the wire of %s, and the design has no mistake", (kind, part) => {
  const link = kind === "converter" ? { kind } : { kind, resistance: 1 };
  expect(takesLink(chain, part, kind)).toBe(true);
  const design = insertLink(setIn(chain, ["parts", "added"], link), "added", part);
  expect(design.parts[part].power).toMatch(/^added(_out)?$/);
  expect(analyse(design).problems).toEqual([]);
});

test("a switch put after a converter leaves the converter at its voltage", () => {
  const { parts } = insertLink(setIn(chain, ["parts", "gate"], SWITCH), "gate", "low");
  expect([parts.ldo_out.vref, parts.gate.power, parts.low.vref]).toEqual([1.8, "ldo_out", undefined]);
});

test("a charger fits only a source's wire, and a supplier has room for one link", () => {
  const design = board({ pv: { kind: "panel", power: "main" }, d1: { kind: "diode" }, a: load("main") });
  expect(["pv", "cell", "a"].map((name) => takesLink(design, name, "charger"))).toEqual([true, false, false]);
  expect(takesLink(insertLink(design, "d1", "pv"), "pv", "resistor")).toBe(false);
});

test("a diode put before a battery takes the voltage off the bus, unless another store's converter needs it", () => {
  const regulated = setIn(board({ d1: { kind: "diode" } }), ["parts", "main", "vref"], 3.3);
  expect(insertLink(regulated, "d1", "cell").parts.main).toEqual({ kind: "power_bus" });
  const parts = { ...regulated.parts, boost: loose.parts.boost, other: loose.parts.cell };
  expect(insertLink({ ...regulated, parts }, "d1", "cell").parts.main.vref).toBe(3.3);
});

test("deleting a link merges its rail into its bus, and drops the steps that set it", () => {
  const steps = [{ set: "gate", state: "on" }, { run: 1 }, { set: "gate", state: "off" }];
  const mcu = { kind: "core", power: "main", workload: { steps } };
  const design = drag(board({ mcu, gate: SWITCH, a: load("gate"), b: load("main") }), "b", "power", "gate");
  const healed = board({ mcu: { ...mcu, workload: { steps: [{ run: 1 }] } }, a: load("main"), b: load("main") });
  expect(removeParts(design, ["gate"])).toEqual(healed);
  expect(removeParts(design, ["gate_out", "gate"])).toEqual(healed);
});
