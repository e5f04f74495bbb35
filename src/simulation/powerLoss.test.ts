import { describe, expect, test } from "vitest";
import { embedFile } from "../formats/embeddedFiles";
import { Time } from "../kernel/time";
import { bus, converter, load, source, supercap } from "../testing/parts";
import { buildWithKit, hasCompiler } from "../testing/riscvTools";
import { main } from "../testing/scripts";
import { designOf, expectNear, finish, start } from "../testing/simulate";
import { probe } from "./probes";
import { summarise } from "./summary";

const wired = { power: "main", bus: "io" };
const free = { current: 0 };
const mcu = (workload) => ({ kind: "core", ...wired, states: { active: free, sleep: free }, workload });
const memory = (keys) => ({
  kind: "sensor",
  ...wired,
  register_memory: 4,
  initial_state: "idle",
  states: { idle: free, read: free, write: { ...free, delay: "300 ms" } },
  ...keys,
});

/** On for 1 s and off for 2 s, whatever the firmware does. */
function blinking(parts, duration, texts = {}) {
  const supply = {
    main: bus(),
    io: { kind: "functional_bus" },
    cap: supercap({ capacitance: "2 mF" }),
    charger: converter({ type: "linear" }),
    sun: source(4, 1, "charger"),
    lamp: load(3),
  };
  const files = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, { text }]));
  return designOf({ ...supply, ...parts }, duration, { files });
}

const summaryOf = async (design) => summarise(await finish(design));
const script = { type: "script", file: "main.ts" };
const COUNT_TO_8 = main(`let [done] = await parts.fram.read(); log(done);
  while (done < 8) await parts.fram.write(0, [++done]);
  return done;`);

test("a script goes on from its checkpoint, without the write that the power cut short", async () => {
  const parts = { mcu: mcu(script), fram: memory({ nonvolatile: true }) };
  const summary = await summaryOf(blinking(parts, "1 min", { "main.ts": COUNT_TO_8 }));
  expect(summary.console).toEqual(["0", "3", "6"]);
  expect(summary.parts.mcu).toMatchObject({ restarts: 2, exit_code: 8 });
  expectNear(summary.end.time_s, 6.6);
});

test("with volatile registers the same script never gets done", async () => {
  const parts = { mcu: mcu(script), fram: memory({ memory_init: [1] }) };
  const { console, end } = await summaryOf(blinking(parts, "8 s", { "main.ts": COUNT_TO_8 }));
  expect([console, end.reason]).toEqual([["1", "1", "1"], "duration"]);
});

test("steps start from the top, and count their period from the restart", async () => {
  const steps = { type: "steps", period: "700 ms", steps: [{ run: "400 ms" }] };
  const { parts, warnings } = await summaryOf(blinking({ mcu: mcu(steps) }, "8 s"));
  expectNear(parts.mcu.states.active.time_s, 3 * 0.7);
  expectNear(parts.mcu.states.unpowered.time_s, 5);
  expect(warnings).toEqual([]);
});

test("a write that waits for the bus when the power goes never happens", () => {
  const writer = (offset) => mcu({ type: "steps", steps: [{ run: 900 }, { write: "fram", offset, data: [9] }] });
  const simulation = start(blinking({ a: writer(0), b: writer(1), fram: memory({ nonvolatile: true }) }, "2 s"));
  simulation.advance(1000);
  expect([...simulation.system.sensors.get("fram").memory]).toEqual([0, 0, 0, 0]);
  expect(simulation.system.buses.get("io").lines).toMatchObject({ busy: 0, count: 1 });
});

test("without power a part shows as unpowered, at 0 V and 0 mA, even with a profile on a further rail", () => {
  const parts = {
    buck: converter({ quiescent: 0.1 }),
    low: bus(1.8, "buck"),
    meter: load(0, { power: "low", vref: 1.8, profile: { input_file: "p", period: "1 s" } }),
  };
  const simulation = start(blinking(parts, "1 min", { p: "1\n2\n" }));
  const signals = ["meter.voltage", "meter.current", "low.voltage", "buck.current", "main.current"];
  const state = probe(simulation, "meter.state");
  const seen = () => [state.states[state.read()], ...signals.map((signal) => probe(simulation, signal).read())];
  expect(seen().slice(0, 4)).toEqual(["on", 1.8, 1, 1.8]);
  simulation.advance(1000, Time.of(2));
  expect(seen()).toEqual(["unpowered", 0, 0, 0, 0, 0]);
  simulation.advance(1000, Time.of(3));
  expect(seen().slice(0, 4)).toEqual(["on", 1.8, 2, 1.8]);
});

test("a custom sensor starts afresh, and what it waited for is dropped", async () => {
  const text = `let lives = 0;
    export default async function ({ sensor, log }) {
      sensor.onState((state) => log(state));
      log(++lives, sensor.state); await sensor.wait("1.5 s"); log("late");
    }`;
  const { console } = await summaryOf(blinking({ own: memory({ script: { file: "s.ts" } }) }, "5 s", { "s.ts": text }));
  expect(console).toEqual(["1 idle", "1 idle"]);
});

test("a script reads the usable energy", async () => {
  const text = main("await cpu.sleep(500); log(parts.cap.voltage.toFixed(3), parts.cap.soc.toFixed(2));");
  const { console } = await summaryOf(blinking({ mcu: mcu(script) }, "1 s", { "main.ts": text }));
  expect(console).toEqual([`2.500 ${((100 * (2.5 ** 2 - 4)) / (3.6 ** 2 - 4)).toFixed(2)}`]);
});

describe.skipIf(!hasCompiler)("a program in C", () => {
  function running(body, duration) {
    const elf = buildWithKit(`#include "pmsis.h"\nint lives;\nint main(void) { ${body} }`, ["OPT=-O2"]);
    const parts = { mcu: mcu({ type: "elf", file: "app.elf" }), fram: memory({ nonvolatile: true }) };
    return finish(embedFile(blinking(parts, duration), "app.elf", elf));
  }

  test("goes on from its checkpoint with fresh RAM, and measures the supercapacitor", async () => {
    const body = `int done = MW_REG8(0x20000000); printf("%d %d %lu\\n", ++lives, done, MW_BATTERY_MV);
      while (done < 8) MW_REG8(0x20000000) = ++done;
      return done;`;
    const { console, parts } = summarise(await running(body, "1 min"));
    expect(console).toEqual(["1 0 3000", "1 3 3000", "1 6 3000"]);
    expect(parts.mcu).toMatchObject({ restarts: 2, exit_code: 8 });
  });

  test("executes nothing without power", async () => {
    const simulation = await running("for (volatile int n = 0;; n++);", "5 s");
    expectNear(summarise(simulation).parts.mcu.instructions, 2 * 50e6, 1e-7);
    const rows = simulation.programs.cpus.get("mcu").functionCosts();
    expectNear(rows.find(({ name }) => name === "(stopped)").seconds, 3);
  });
});
