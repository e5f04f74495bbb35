import { describe, expect, test } from "vitest";
import { analyse } from "../design/analyse";
import { cHeader } from "../formats/cHeader";
import { embedFile } from "../formats/embeddedFiles";
import { summarise } from "../simulation/summary";
import { bus, cell, supercap } from "../testing/parts";
import { assemble, buildWithKit, hasCompiler } from "../testing/riscvTools";
import { main } from "../testing/scripts";
import { designOf, expectNear, finish } from "../testing/simulate";

const cpu = (file, keys) => ({
  kind: "core",
  power: "main",
  bus: "io",
  frequency: "1 MHz",
  states: { active: { current: 10 }, wait: { current: 1 }, sleep: { current: 0 } },
  workload: { type: file.endsWith(".elf") ? "elf" : "script", file },
  ...keys,
});
const probe = (keys) => ({
  kind: "sensor",
  power: "gate",
  bus: "io",
  register_memory: 4,
  memory_init: [7],
  initial_state: "idle",
  states: { idle: { current: 1 }, read: { current: 2, delay: "1 ms" }, warm: { current: 3 } },
  ...keys,
});
const SWITCH = { kind: "switch", power: "main", initial_state: "off" };
/** With a battery, a core that loses power ends the run or takes all loads with it. With this, the others go on. */
const SUPERCAP = supercap({ capacitance: 1000, v_init: 4, v_max: 4 });
const LINKS = [
  ["switch", SWITCH, {}],
  ["converter", { kind: "converter", power: "main", initial_state: "off" }, { vref: 3 }],
];

/** A 4 V cell and a sensor "probe" behind the link "gate". `files` are texts or bytes. */
function board(parts, files, duration = "1 s") {
  const all = { main: bus(), io: { kind: "functional_bus" }, cell: cell(), gate: SWITCH, probe: probe(), ...parts };
  return Object.entries(files).reduce(
    (design, [name, content]) => embedFile(design, name, Buffer.from(content)),
    designOf(all, duration, { milliwatt: 2 }),
  );
}

const summaryOf = async (design) => summarise(await finish(design));
const scripted = (body, parts, files) => board({ mcu: cpu("main.ts"), ...parts }, { "main.ts": main(body), ...files });
const runScript = (...given) => summaryOf(scripted(...given));

function compiled(body, parts, files) {
  const { memoryMap, specs } = analyse(board(parts, {}));
  const source = `#include <stdio.h>\n#include "milliwatt.h"\nint main(void) {\n${body}\n}`;
  const elf = buildWithKit(source, [], { "design.h": cHeader("Test", memoryMap, specs) });
  return board({ mcu: cpu("app.elf"), ...parts }, { "app.elf": elf, ...files });
}
const runC = (...given) => summaryOf(compiled(...given));

const COUNTING_PROBE = { probe: probe({ script: { file: "probe.ts" } }) };
const COUNTING_FILES = {
  "probe.ts": `let reads = 0;
    export default async function main({ sensor, log }: CustomSensor) {
      sensor.onRead(() => (sensor.memory[0] = ++reads));
      await sensor.wait("50 ms");
      log("still alive");
    }`,
};

/** A core "weak" on 100 µF, which 1 kΩ recharges. At 10 mA it falls from 4 V to its `v_off` in 100 ms × ln(10 / 8). */
const weakRail = (file) => ({
  feed: { kind: "resistor", power: "main", resistance: 1000 },
  sagging: bus(undefined, "feed"),
  tank: { kind: "capacitor", power: "sagging", capacitance: "100 uF" },
  weak: cpu(file, { power: "sagging", v_off: 2, v_on: 3 }),
});
const FIRST_LIFE_SECONDS = 0.1 * Math.log(10 / 8);
const LATER_LIFE_SECONDS = 0.1 * Math.log(9 / 8);
const RECHARGE_SECONDS = 0.1 * Math.log(2);
const restartAt = (count) => FIRST_LIFE_SECONDS + count * RECHARGE_SECONDS + (count - 1) * LATER_LIFE_SECONDS;

describe("a script", () => {
  test.each(LINKS)("switches a %s on and reads the sensor behind it at once", async (_, gate, keys) => {
    const body = `log(parts.gate.state, parts.probe.state);
      await cpu.sleep(100);
      parts.gate.setState("on");
      log(parts.gate.state, parts.probe.state, parts.probe.voltage);
      log((await parts.probe.read())[0]);
      parts.gate.setState("off");
      await cpu.sleep(100);`;
    const { console, parts } = await runScript(body, { gate, probe: probe(keys) });
    expect(console).toEqual(["off unpowered", `on idle ${keys.vref ?? 4}`, "7"]);
    expectNear(parts.probe.charge_mAh * 3600, 2 * 0.001);
    expectNear(parts.probe.states.unpowered.time_s, 0.2);
  });

  test("that reads after switching off ends in a fault with the sensor and the line", async () => {
    const body = `parts.gate.setState("on");\nawait parts.probe.read();\nparts.gate.setState("off");\nawait parts.probe.read();`;
    const { end } = await runScript(body);
    expect(end).toMatchObject({ reason: "fault", time_s: 0.001 });
    expect(end.message).toMatch(/main\.ts:5.*"probe".*power/);
  });

  test("that sets an unpowered sensor gets a warning, and no state", async () => {
    const { console, warnings } = await runScript('parts.probe.setState("warm"); log(parts.probe.state);');
    expect(console).toEqual(["unpowered"]);
    expect(warnings.join()).toMatch(/"probe".*power/);
  });

  test.each([
    ['parts.gate.setState("of");', /main\.ts:2.*"gate" has no state "of"\. Write "on" or "off"/],
    ["parts.gate.setState(true);", /"gate" has no state .*"on" or "off"/],
    ['parts.gate.setState("on"); parts.probe.setState("unpowered");', /"probe" has no state "unpowered"/],
    ['await cpu.sleep(1, "unpowered");', /"mcu" has no state "unpowered"/],
  ])("%s is a fault", async (body, message) => expect((await runScript(body)).end.message).toMatch(message));

  test("in format 1 is told that a converter cannot be set", async () => {
    const design = scripted('parts.gate.setState("off");', {
      gate: { kind: "converter", power: "main" },
      probe: probe({ vref: 3 }),
    });
    expect((await summaryOf({ ...design, milliwatt: 1 })).end.message).toMatch(/"gate".*"milliwatt": 2/);
  });

  test("finds no state of charge on a capacitor", async () => {
    const tank = { kind: "capacitor", power: "main", capacitance: "1 uF", esr: 1 };
    expect((await runScript('log("soc" in parts.tank, parts.tank.voltage);', { tank })).console).toEqual(["false 4"]);
  });

  test("finds a scripted sensor fresh each time that it switches it on", async () => {
    const body = `for (let round = 0; round < 3; round++) {
        parts.gate.setState("on");
        log((await parts.probe.read())[0], (await parts.probe.read())[0]);
        parts.gate.setState("off");
        await cpu.sleep(100);
      }`;
    expect((await runScript(body, COUNTING_PROBE, COUNTING_FILES)).console).toEqual(["1 2", "1 2", "1 2"]);
  });

  test("sets the state of a scripted sensor that it has just switched on, and the sensor hears of it", async () => {
    const files = { "probe.ts": "export default ({ sensor, log }) => sensor.onState(log);" };
    const body = 'await cpu.sleep(1); parts.gate.setState("on"); parts.probe.setState("warm"); await cpu.sleep(1);';
    expect((await runScript(body, COUNTING_PROBE, files)).console).toEqual(["warm"]);
  });

  test.each([cell(), SUPERCAP])(
    "that switches off its own supply from a $kind gets no further, even by catching",
    async (store) => {
      const parts = { latch: { kind: "switch", power: "main" }, mcu: cpu("main.ts", { power: "latch" }), cell: store };
      const body = `await cpu.run(1); log("before");
      try { parts.latch.setState("off"); } catch {} finally { parts.gate.setState("on"); }
      log("after");`;
      const { console, end, parts: results } = await runScript(body, parts);
      expect([console, end.reason === "fault", results.probe.charge_mAh]).toEqual([["before"], false, 0]);
      expectNear(results.mcu.charge_mAh * 3600, 10 * 0.001);
    },
  );

  test("may wait for the interrupt of a sensor whose rail is still charging", async () => {
    const parts = {
      gate: { ...SWITCH, resistance: 1000 },
      rail: bus(undefined, "gate"),
      tank: { kind: "capacitor", power: "rail", capacitance: "100 uF" },
      probe: probe({
        power: "rail",
        v_on: 2,
        initial_state: "boot",
        states: { boot: { current: 0, delay: 5, next: "off" } },
      }),
    };
    const { end } = await runScript('parts.gate.setState("on"); await parts.probe.interrupt();', parts);
    expect(end.reason).toBe("workload_done");
    expectNear(end.time_s, RECHARGE_SECONDS + 0.005, 1e-4);
  });
});

describe.skipIf(!hasCompiler)("a C program", () => {
  test.each(LINKS)("switches a %s on and reads the sensor behind it at once", async (_, gate, keys) => {
    const body = `int before = mw_link_is_on(GATE_LINK);
      mw_set_link(GATE_LINK, MW_ON);
      int level = MW_REG8(PROBE_BASE), during = mw_link_is_on(GATE_LINK);
      mw_set_link(GATE_LINK, MW_OFF);
      printf("%d %d %d %d\\n", before, during, mw_link_is_on(GATE_LINK), level);
      mw_sleep_us(100000);`;
    const { console, parts, end } = await runC(body, { gate, probe: probe(keys) });
    expect([console, end.reason]).toEqual([["0 1 0 7"], "workload_done"]);
    expectNear(parts.probe.states.read.time_s, 0.001);
    expect(parts.probe.states.unpowered.time_s).toBeGreaterThan(0.1);
  });

  test.each([
    [
      "mw_set_link(GATE_LINK, MW_ON); MW_REG8(PROBE_BASE); mw_set_link(GATE_LINK, MW_OFF); MW_REG8(PROBE_BASE + 1);",
      /0x20000001.*"probe".*power.*\(pc 0x8\w+ in main\)/,
    ],
    ['mw_set_link("probe", MW_ON);', /"mcu" chose the switch or converter "probe", but the design's are gate \(pc/],
    ['mw_set_sleep_state("unpowered");', /its states are active, wait, sleep \(pc/],
    ["MW_LINK_STATE = MW_ON;", /before it named a switch or converter/],
    ["MW_LINK = (uintptr_t)GATE_LINK; MW_LINK_STATE = 2;", /wrote 2 to LINK_STATE/],
  ])("%s ends in a fault", async (body, message) =>
    expect((await runC(body)).end).toMatchObject({ reason: "fault", message: expect.stringMatching(message) }),
  );

  test.each([cell(), SUPERCAP])("that switches off its own supply from a $kind gets no further", async (store) => {
    const parts = { latch: { kind: "switch", power: "main" }, mcu: cpu("app.elf", { power: "latch" }), cell: store };
    const body = 'puts("before"); mw_set_link(LATCH_LINK, MW_OFF); puts("after");';
    expect((await runC(body, parts)).console).toEqual(["before"]);
  });

  test("finds a scripted sensor fresh each time that it switches it on", async () => {
    const body = `for (int round = 0; round < 3; round++) {
        mw_set_link(GATE_LINK, MW_ON);
        int first = MW_REG8(PROBE_BASE), second = MW_REG8(PROBE_BASE);
        mw_set_link(GATE_LINK, MW_OFF);
        printf("%d %d\\n", first, second);
        mw_sleep_us(100000);
      }`;
    expect((await runC(body, COUNTING_PROBE, COUNTING_FILES)).console).toEqual(["1 2", "1 2", "1 2"]);
  });
});

describe("of two cores, one browns out and restarts while the other goes on", () => {
  const STEADY = main(
    'const period = cpu.period(100); for (let pass = 1; ; pass++) { await period.sleep(); log("steady", pass); }',
  );

  async function expectRestarts(file, content) {
    const design = board(
      { cell: SUPERCAP, mcu: cpu("main.ts"), ...weakRail(file) },
      { "main.ts": STEADY, [file]: content },
      "250 ms",
    );
    const simulation = await finish(design);
    const lines = simulation.programs.console.lines();
    const { parts } = summarise(simulation);
    expect(lines.map(({ text }) => text)).toEqual(["boot 1", "boot 1", "steady 1", "boot 1", "steady 2"]);
    expect(lines[1].seconds).toBeCloseTo(restartAt(1), 2);
    expect(lines[3].seconds).toBeCloseTo(restartAt(2), 2);
    expect([parts.weak.restarts, parts.mcu.restarts]).toEqual([2, 0]);
  }

  test("with a script", () =>
    expectRestarts(
      "weak.ts",
      `let boots = 0;\n${main('log("boot", ++boots); await cpu.run("1 s"); log("survived");')}`,
    ));

  test.skipIf(!hasCompiler)("with a program", () =>
    expectRestarts(
      "weak.elf",
      buildWithKit(
        '#include <stdio.h>\nint boots;\nint main(void) { fputs("boot ", stdout); putchar(48 + ++boots); putchar(10); for (;;); }',
      ),
    ),
  );
});

describe.skipIf(!hasCompiler).each([cell(), SUPERCAP])(
  "on a $kind, a program that pulls its capacitor down to v_off",
  (store) => {
    const CYCLES = FIRST_LIFE_SECONDS * 1e6;
    const run = (source) =>
      summaryOf(board({ cell: store, ...weakRail("weak.elf") }, { "weak.elf": assemble(source) }, "50 ms"));
    const spin = (cycles) => `li t0, ${Math.round(cycles / 2)}\n1: addi t0, t0, -1\nbnez t0, 1b`;

    test("executes no instruction past that instant", async () => {
      const { parts } = await run(`${spin(1e6)}\nebreak`);
      expect(Math.abs(parts.weak.instructions - CYCLES)).toBeLessThan(3);
      expectNear(parts.weak.states.active.time_s, FIRST_LIFE_SECONDS, 1e-4);
    });

    test("prints up to that instant and no further", async () => {
      const print = (letter) => `li t2, ${letter.charCodeAt(0)}\nsb t2, 0(t1)`;
      const { console } = await run(
        `li t1, 0x10000000\n${spin(CYCLES - 20)}\n${print("a")}\n${spin(40)}\n${print("b")}\nj .`,
      );
      expect(console).toEqual(["a"]);
    });

    test.each([
      [-30, true],
      [30, false],
    ])("and switches %d cycles after it: %s", async (cycles, isSwitched) => {
      const choose = "li t1, 0x11000000\nla t2, name\nsw t2, 0x20(t1)\nli t2, 1";
      const { parts } = await run(`${choose}\n${spin(CYCLES + cycles)}\nsw t2, 0x24(t1)\nj .\nname: .asciz "gate"`);
      expect(parts.probe.charge_mAh > 0).toBe(isSwitched);
    });
  },
);
