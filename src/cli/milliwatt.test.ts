import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { milliwatt } from "../testing/cli";

const folder = mkdtempSync(join(tmpdir(), "milliwatt-"));
afterAll(() => rmSync(folder, { recursive: true }));

const steps = (...list) => ({ type: "steps", steps: list });
const states = { active: { current: 10 }, sleep: { current: 0 } };
const mcu = { kind: "core", power: "rail", states, workload: { ...steps({ run: "1 s" }), period: "10 s" } };
const design = (parts = {}, rest = {}) =>
  JSON.stringify({
    milliwatt: 1,
    simulation: { duration: "1 h" },
    parts: {
      rail: { kind: "power_bus" },
      cell: { kind: "battery", power: "rail", capacity: 100, ocv: 3 },
      mcu,
      ...parts,
    },
    ...rest,
  });
function call(content, command, ...flags) {
  writeFileSync(join(folder, "d.json"), content);
  return milliwatt([command, "d.json", ...flags], folder);
}
const socEnd = (content, ...flags) => JSON.parse(call(content, "run", "--json", ...flags).stdout).parts.cell.soc_end;

it.each([
  ["with a byte-order mark", `\ufeff${design()}`],
  ["in UTF-16", Buffer.from(`\ufeff${design()}`, "utf16le")],
  ["with comments", `// note\n${design()}`],
  ["with a part named constructor", design({ constructor: { kind: "functional_bus" } })],
])("runs a design %s", (_, content) => expect(socEnd(content)).toBeCloseTo(99, 9));

it("applies --set, --duration and --workload together", () => {
  writeFileSync(join(folder, "w.json"), JSON.stringify(steps({ run: "1 s" })));
  expect(
    socEnd(design(), "--set", "parts.cell.capacity=0.2 Ah", "--duration", "2h", "--workload", "w.json"),
  ).toBeCloseTo(90, 9);
});

it.each([
  ["at each change", [], ["0,10", "1,0", "10,10", "11,0"]],
  ["at each multiple of --every", ["--every", "5 s"], ["0,10", "5,0", "10,10", "15,0"]],
])("traces a row %s", (_, flags, rows) => {
  call(design(), "run", "--duration", "18 s", "--trace", "t.csv", "--signals", "mcu.current", ...flags);
  expect(readFileSync(join(folder, "t.csv"), "utf8").split("\n").slice(0, 5)).toEqual(["time_s,mcu.current", ...rows]);
});

it.each([
  [98, 0],
  [99.5, 1],
])("ends a check for a charge of %d percent with status %d", (min, status) => {
  expect(call(design({}, { checks: [{ name: "left", metric: "parts.cell.soc_end", min }] }), "run").status).toBe(
    status,
  );
});

it("maps sensors one after the other", () => {
  const sensor = { kind: "sensor", power: "rail", bus: "io", register_memory: 256, states: { idle: { current: 0 } } };
  const { stdout } = call(design({ io: { kind: "functional_bus" }, a: sensor, b: sensor }), "map", "--json");
  expect(JSON.parse(stdout)).toEqual([
    { name: "a", base: 0x20000000, size: 256 },
    { name: "b", base: 0x20000100, size: 256 },
  ]);
});

it("names the nearest key to an unknown one", () => {
  const { status, stdout } = call(design({}, { nmae: "x" }), "check");
  expect(status).toBe(0);
  expect(stdout).toMatch(/nmae.*"name"/);
});

const lut = { input_values: [1, 2], efficiency_values: [90] };
const loop = { b: { kind: "power_bus", vref: 3, power: "c" }, c: { kind: "converter", power: "b" } };
const sun = { kind: "source", power: "rail", vref: 3, iref: { input_file: "gone.txt", period: "1 s" } };
it.each([
  ["broken JSON", '{\n"milliwatt": ?}', /d\.json\D+2/],
  ["a newer version", design({}, { milliwatt: 2 }), /version 2|format 2/],
  ["a wrong unit", design({ mcu: { ...mcu, vref: "3 mA" } }), /parts\.mcu\.vref.*mA/],
  ["a wiring loop", design(loop), /parts\.[bc].*loop/],
  [
    "a ragged LUT",
    design({
      mcu: { ...mcu, vref: 2, power: "c" },
      c: { kind: "converter", power: "rail", input_variable: "current", lut },
    }),
    /parts\.c\.lut/,
  ],
  ["a missing file", design({ sun }), /parts\.sun\.iref.*gone\.txt/],
  [
    "a workload in which no time passes",
    design({ mcu: { ...mcu, workload: steps({ run: 0 }) } }),
    /parts\.mcu\.workload.*time/,
  ],
])("refuses %s with its place", (_, content, message) => {
  const { status, stdout, stderr } = call(content, "run");
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain("d.json");
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
