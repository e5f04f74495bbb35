import { expect, test } from "vitest";
import { addPart, removeParts, renamePart, renameState } from "./edits";
import { setIn } from "./json";

const design = {
  milliwatt: 1,
  parts: {
    main: { kind: "power_bus", vref: 3.3 },
    low: { kind: "power_bus", vref: 1.8 },
    io: { kind: "functional_bus" },
    buck: { kind: "converter", power: "main" },
    spare: { kind: "converter" },
    mcu: {
      kind: "core",
      power: "buck",
      bus: "io",
      workload: { steps: [{ read: "radio" }, { set: "radio", state: "tx" }] },
    },
    radio: { kind: "sensor", power: "main", initial_state: "tx", states: { tx: {}, rx: { next: "tx" } } },
  },
  layout: { radio: { x: 1, y: 2 } },
  checks: [{ metric: "parts.radio.states.tx.time_s" }, { metric: "parts.radio2.peak_mA" }],
};

test("a new part takes the first free name", () => {
  expect(addPart(design, "radio", { kind: "sensor" }).name).toBe("radio2");
  expect(addPart(design, "constructor", { kind: "sensor" }).name).toBe("constructor");
});

test("renaming a part keeps its place, and wires, steps, checks and layout follow", () => {
  const renamed = renamePart(renamePart(design, "radio", "lora"), "main", "rail");
  expect(Object.keys(renamed.parts)).toEqual(["rail", "low", "io", "buck", "spare", "mcu", "lora"]);
  expect(renamed.parts.buck.power).toBe("rail");
  expect(renamed.parts.mcu.workload.steps).toEqual([{ read: "lora" }, { set: "lora", state: "tx" }]);
  expect(renamed.layout).toEqual({ lora: { x: 1, y: 2 } });
  expect(renamed.checks).toEqual([{ metric: "parts.lora.states.tx.time_s" }, { metric: "parts.radio2.peak_mA" }]);
});

test("a step that sets a link follows its new name", () => {
  const setting = setIn(design, ["parts", "mcu", "workload", "steps"], [{ set: "buck", state: "off" }]);
  expect(renamePart(setting, "buck", "dcdc").parts.mcu).toMatchObject({
    power: "dcdc",
    workload: { steps: [{ set: "dcdc" }] },
  });
});

test("renaming a state carries its references along", () => {
  const renamed = renameState(design, "radio", "tx", "send");
  expect(renamed.parts.radio).toMatchObject({ initial_state: "send", states: { send: {}, rx: { next: "send" } } });
  expect(renamed.parts.mcu.workload.steps[1].state).toBe("send");
  expect(renamed.checks[0].metric).toBe("parts.radio.states.send.time_s");
});

test("removing a converter heals the wire, and removing a bus unwires its parts", () => {
  expect(removeParts(design, ["buck"]).parts.mcu.power).toBe("main");
  expect(removeParts(design, ["io"]).parts.mcu).not.toHaveProperty("bus");
  expect(removeParts(design, ["radio"]).layout).toEqual({});
});

test.each([
  ["await parts.a.read(0, 1); parts.ab.soc; a.a;", "await parts.b.read(0, 1); parts.ab.soc; a.a;"],
  ['parts["a"].soc + parts?.a.soc', 'parts["b"].soc + parts?.b.soc'],
  ["const { x, a } = parts;\na.read();", "const { x, b: a } = parts;\na.read();"],
  ["const { a: probe, y: a } = parts", "const { b: probe, y: a } = parts"],
  ["const { a: b } = parts;", "const { b } = parts;"],
  ["async ({ cpu, parts: { a } }) => a", "async ({ cpu, parts: { b: a } }) => a"],
  ["const { a } = parts.x;", "const { a } = parts.x;"],
])("a rename follows into the script %s", (text, expected) => {
  const parts = { a: { kind: "sensor" }, mcu: { kind: "core", workload: { type: "script", file: "main.ts" } } };
  const { files } = renamePart({ parts, files: { "main.ts": { text }, "other.ts": { text } } }, "a", "b");
  expect(files).toEqual({ "main.ts": { text: expected }, "other.ts": { text } });
});
