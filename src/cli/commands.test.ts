import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { milliwatt } from "../testing/cli";
import { bus, cell, converter, core, curve, load, source } from "../testing/parts";
import { designOf } from "../testing/simulate";

const folder = mkdtempSync(join(tmpdir(), "milliwatt-"));
afterAll(() => rmSync(folder, { recursive: true }));

const write = (name, content) =>
  writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content, null, 1));
const parts = { main: bus(), cell: cell({ capacity: 24 }), mcu: core({ period: "10 s", steps: [{ run: "1 s" }] }) };

function command(name, changes, flags = [], rest = {}) {
  write("design.json", designOf({ ...parts, ...changes }, "2 d", rest));
  return milliwatt([name, "design.json", ...flags], folder);
}

test("the report gives the battery life, and an empty battery is no failure", () => {
  const { stdout, stderr, status } = command("run");
  expect(stdout).toMatch(/Battery life +1\.00 d\nMean load +1\.00 mA/);
  expect([status, stderr]).toEqual([0, ""]);
});

test("--set, --duration and --workload change the design", () => {
  write("steps.json", { type: "steps", steps: [{ run: "1 s" }] });
  const flags = ["--json", "--set", "parts.cell.capacity=0.1 Ah", "--duration", "1h", "--workload", "steps.json"];
  const summary = JSON.parse(command("run", {}, flags).stdout);
  expect(summary.parts.cell.soc_end).toBeCloseTo(90, 9);
  expect(summary.lifetime_s).toBeCloseTo(36_000, 6);
  expect(summary.lifetime_estimated).toBe(true);
});

test("a trace has a row at every change, or at each multiple of --every", () => {
  const trace = (...flags) => {
    command("run", {}, ["--duration", "12s", "--trace", "t.csv", "--signals", "mcu.current,mcu.state", ...flags]);
    return readFileSync(join(folder, "t.csv"), "utf8").trim().split("\n");
  };
  expect(trace()).toEqual([
    "time_s,mcu.current,mcu.state",
    "0,10,active",
    "1,0,sleep",
    "10,10,active",
    "11,0,sleep",
    "12,0,sleep",
  ]);
  expect(trace("--every", "5s").slice(1)).toEqual(["0,10,active", "5,0,sleep", "10,10,active"]);
  expect(readdirSync(folder).join()).not.toContain("partial");
});

test("a failed check exits with 1", () => {
  const checks = [
    { name: "a day", metric: "lifetime_s", min: "23 h" },
    { name: "lean", metric: "parts.mcu.peak_mA", max: 5 },
  ];
  const { stdout, status } = command("run", {}, ["--json"], { checks });
  expect(JSON.parse(stdout).checks).toMatchObject([
    { name: "a day", passed: true },
    { name: "lean", passed: false, value: 10 },
  ]);
  expect(status).toBe(1);
  expect(command("run", {}, [], { checks: checks.slice(0, 1) }).status).toBe(0);
});

const io = { kind: "functional_bus" };
const sensor = load(0, { bus: "io", register_memory: "0x100" });

test("a fault exits with 1 and names the address", () => {
  const { stderr, status } = command("run", {
    io,
    a: sensor,
    mcu: core({ period: 1, steps: [{ read: "a", offset: 256 }] }, { bus: "io" }),
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining("0x20000100")]);
});

test("map lists the segments", () => {
  expect(JSON.parse(command("map", { io, a: sensor, b: sensor }, ["--json"]).stdout)).toEqual([
    { name: "a", base: 0x20000000, size: 256 },
    { name: "b", base: 0x20000100, size: 256 },
  ]);
  expect(command("map", { io, a: sensor }).stdout).toMatch(/a +io +rw +0x20000000 +0x200000FF/);
});

test("check passes a design that has only warnings", () => {
  const { stdout, status } = command("check", { cell: cell({ cutof: 2 }) });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/parts\.cell\.cutof.*"cutoff"/)]);
});

test.each([
  ["a wrong unit", { cell: cell({ capacity: "2 mV" }) }, /design\.json:\d+:\d+: parts\.cell\.capacity: .*"mV"/],
  [
    "a wiring loop",
    { low: bus(2, "buck"), buck: converter({ power: "low" }) },
    /parts\.low\.power: .*low → buck → low/,
  ],
  [
    "a ragged LUT",
    { cell: cell({ ocv: curve("voltage", [0, 100], [3]) }) },
    /ocv\.lut\.voltage_values: .*2 input_values but 1/,
  ],
  [
    "a missing file",
    { a: load(0, { profile: { input_file: "no.csv" } }) },
    /parts\.a\.profile\.input_file: .*"no\.csv" is missing/,
  ],
  ["a timeless workload", { mcu: core({ steps: [{ run: 0 }] }) }, /parts\.mcu\.workload: No time passes/],
])("%s exits with 2, its place and its cause", (_, changes, message) => {
  const { stdout, stderr, status } = command("run", changes);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(command("check", changes).status).toBe(2);
});

test("broken JSON and wrong flags exit with 2", () => {
  write("broken.json", '{"milliwatt": 1\n"parts": {}}');
  expect(milliwatt(["run", "broken.json"], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/broken\.json:2:1: .*comma/),
  });
  expect(command("run", {}, ["--set", "parts.cel.capacity=1"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"cell"'),
  });
  expect(command("run", {}, ["--trace", "t.csv", "--signals", "mcu.soc"]).status).toBe(2);
  expect(command("run", {}, [], { checks: [{ metric: "lifetime", min: 1 }] })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"lifetime_s"'),
  });
});

test("the ending of a trace's name picks its format, and --from and --to its window", () => {
  const trace = (name) => {
    command("run", {}, ["--trace", name, "--signals", "mcu.current", "--from", "10s", "--to", "12s"]);
    return readFileSync(join(folder, name), "utf8");
  };
  expect(trace("t.log")).toBe("%time mcu.current\n10 10\n11 0\n12 0\n");
  expect(trace("t.vcd")).toMatch(/\$enddefinitions \$end\n#10000000000000\n/);
});

test("--traces writes every file that is asked for, or none", () => {
  const mcu = { ...parts.mcu, messy: { tracing: { a: { I: "current" }, b: { I: "current" } } } };
  const traces = (into, filename) => {
    const tracing = {
      a: { filename: "a.log", resolution: { unit: "SC_SEC" } },
      b: { filename, resolution: { unit: "SC_MS", mult: 500 } },
    };
    return command("run", { mcu }, ["--duration", "2s", "--traces", into], { messy: { tracing } });
  };
  expect(traces("logs", "fine/b.log").status).toBe(0);
  expect(readFileSync(join(folder, "logs/a.log"), "utf8")).toBe("%time I\n0 10\n1 0\n");
  expect(readFileSync(join(folder, "logs/fine/b.log"), "utf8")).toBe("%time I\n0 10\n0.5 10\n1 0\n1.5 0\n");

  expect(traces("none", "../b.log")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/design\.json:\d+.*filename/),
  });
  expect(traces("none", "b".repeat(300)).status).toBe(2);
  expect(readdirSync(join(folder, "none"))).toEqual([]);
});

describe("format 2", () => {
  const gated = {
    gate: { kind: "switch", power: "main", resistance: 100, initial_state: "off" },
    probe: load(10, { power: "gate" }),
    mcu: core({
      period: "10 s",
      steps: [{ sleep: "1 s" }, { set: "gate", state: "on" }, { sleep: "2 s" }, { set: "gate", state: "off" }],
    }),
  };
  const runGated = (...flags) => command("run", gated, ["--duration", "20s", ...flags], { milliwatt: 2 });

  test("the report has a link's loss, and a load's lowest voltage and restarts", () => {
    const { stdout } = runGated();
    // 10 mA drop 1 V in 100 Ω, for 4 s in all.
    expect(stdout).toMatch(/^gate .* loses 40\.0 mJ$/m);
    expect(stdout).toMatch(/^probe .* 3\.00 V +2 restarts$/m);
    expect(stdout).not.toContain("Outages");
  });

  test("the report has the outages and the lowest charge of a run that waits", () => {
    // The cell loses 1 mAh in an hour, and then gains 1.2 mAh in the next 0.6 h.
    const changes = { cell: cell({ capacity: 10, soc_init: 10, soc_restart: 12 }), mcu: load(3), sun: source(4, 2) };
    const { stdout } = command("run", changes, ["--duration", "2h", "--set", "simulation.at_outage=wait"]);
    expect(stdout).toMatch(/Outages +1\nUptime +70\.0 %/);
    expect(stdout).toMatch(/^cell .* ends at 8\.00 %, lowest 0 % after 1\.00 h$/m);
  });

  test("traces have a link's state", () => {
    const traced = (file, ...flags) => (runGated("--trace", file, ...flags), readFileSync(join(folder, file), "utf8"));
    expect(traced("t.csv", "--signals", "gate.state")).toBe(
      "time_s,gate.state\n0,off\n1,on\n3,off\n11,on\n13,off\n20,off\n",
    );
    const vcd = traced("t.vcd");
    const [, on] = /module gate .*?\$var wire 1 (\w+) on /s.exec(vcd);
    const risesAt = vcd.split("#").flatMap((block) => (block.includes(`\n1${on}\n`) ? parseInt(block) / 1e12 : []));
    expect(risesAt).toEqual([1, 11]);
  });

  test("--set and sweeps give a format 1 design temperatures below zero", () => {
    const factor = `parts.mcu.states.active.current_factor=${JSON.stringify(curve("factor", [-20, 0], [3, 1]))}`;
    const flags = ["--duration", "10s", "--set", factor];
    const summary = JSON.parse(command("run", {}, [...flags, "--set", "simulation.temperature=-10", "--json"]).stdout);
    expect(summary.parts.mcu.peak_mA).toBeCloseTo(20, 9);
    const varied = ["--vary", "simulation.temperature=-20..0:3", "--metric", "parts.mcu.peak_mA", "--jobs", "1"];
    expect(command("sweep", {}, [...flags, ...varied]).stdout).toMatch(/\n-20,30,true,\n-10,20,true,\n0,10,true,\n$/);
  });
});
