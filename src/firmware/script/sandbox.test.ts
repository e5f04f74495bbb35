import { expect, test } from "vitest";
import { Simulation } from "../../simulation/simulation";
import { summarise } from "../../simulation/summary";
import { main, radio, runBody, scripted } from "../../testing/scripts";
import { planOf } from "../../testing/simulate";

test("a script has no globals that lead outside", async () => {
  const names = "fetch process require setTimeout performance localStorage indexedDB self eval Compartment WebAssembly";
  const { console } = await runBody(names.replace(/\w+/g, "log(typeof $&, typeof globalThis.$&);"));
  expect(console).toEqual(names.split(" ").map(() => "undefined undefined"));
});

test.each([
  "Function('return 1')",
  "log.constructor('return 1')",
  "(function* () {}).constructor('yield 1')",
  "cpu.run(1).then.constructor('return 1')",
  "try { cpu.run('x'); } catch (error) { error.constructor.constructor('return 1'); }",
  "Object.getOwnPropertyDescriptor(cpu, 'now').get.constructor('return 1')",
  "(await parts.radio.read()).constructor.constructor('return 1')",
  "Date.now()",
  "new Date()",
  "new (new Date(0).constructor)()",
  "Array.prototype.push = null",
  "Object.prototype.extra = 1",
  "Object.getPrototypeOf(Int8Array.prototype).fill = null",
  "Promise.prototype.then = null",
])("%s is refused", async (code) => {
  const { end } = await runBody(`${code};`);
  expect(end.message).toMatch(/^main.ts:2: TypeError/);
});

test("an error tells nothing of the host's files", async () => {
  expect((await runBody("try { cpu.run('x'); } catch (error) { log(error.stack); }")).console[0]).not.toMatch(/\//);
});

test.each([
  ["spinning", "while (true) {}", /runs on and on/],
  [
    "spinning behind catch and finally",
    "for (;;) { try { for (;;); } catch {} finally { continue; } }",
    /runs on and on/,
  ],
  [
    "spinning in a callback",
    "Array.from({ *[Symbol.iterator]() { for (;;) try { throw 1; } catch {} } });",
    /runs on and on/,
  ],
  ["jobs without end", "while (true) await null;", /runs on and on/],
  ["a chain without end", "const again = () => { Promise.resolve().then(again); }; again();", /runs on and on/],
  ["waits that take no time", "while (true) await cpu.sleep(0);", /runs on and on/],
  ["a forgotten await", "while (true) cpu.sleep(1);", /runs on and on/],
  ["printing in one instant", "while (true) log('x');", /runs on and on/],
  ["printing at every wait", "while (true) { log('x'); await cpu.sleep(1); }", /prints without end/],
  ["recursion", "const f = () => { try { f(); } catch { f(); } }; f();", /call each other without end/],
  ["async recursion", "async function f() { await f(); } await f();", /call each other without end/],
  ["waiting for nothing", "await cpu.run(1); await new Promise(() => {});", /nothing can settle/],
  ["waiting for an idle sensor", "await parts.radio.interrupt();", /"radio" will never raise/],
])("%s ends as a fault at its line", async (_, code, message) => {
  const { end } = await runBody(`\n${code}\n`);
  expect(end.reason).toBe("fault");
  expect(end.message).toMatch(/^main.ts:3: /);
  expect(end.message).toMatch(message);
});

test("a sensor's script that spins is stopped in its own file", async () => {
  const { end } = await runBody("await parts.radio.read();", {
    parts: { radio: radio({ script: { file: "radio.js" } }) },
    files: { "radio.js": "export default ({ sensor }) =>\nsensor.onRead(() => {\nfor (;;);\n});" },
  });
  expect(end.message).toMatch(/^radio.js:3: "radio" runs on and on/);
});

test("fuel is refilled as time passes, and computing shortens a slice", async () => {
  const plan = await planOf(
    scripted(main("for (let n = 0; n < 8; n++) { await cpu.run(1); for (let i = 0; i < 1e7; i++); }")),
  );
  const simulation = new Simulation(plan);
  simulation.advance(1000);
  expect(simulation.now.toSeconds()).toBe(0.001);
  while (!simulation.end) simulation.advance(1000);
  expect(simulation.end.reason).toBe("workload_done");
});

test("a long run keeps the first and the last lines of its console", async () => {
  const { console, end } = await runBody("for (let n = 1; n <= 103_500; n++) { log(n); await cpu.sleep(10); }");
  expect(end.reason).toBe("workload_done");
  expect(console.slice(99_999, 100_002)).toEqual(["100000", "… 2,500 lines left out …", "102501"]);
  expect(console.at(-1)).toBe("103500");
});

test("runs of one plan share nothing, and random numbers follow the seed", async () => {
  const text = `let runs = 0;\n${main("globalThis.n = Math.n = Promise.n = (globalThis.n ?? Math.n ?? Promise.n ?? 0) + 1; log(++runs, n); log(random(), Math.random());")}`;
  const plan = await planOf(scripted(text));
  const [first, second] = [plan, plan].map((each) => summarise(new Simulation(each)).console);
  expect(first[0]).toBe("1 1");
  expect(second).toEqual(first);
  expect(summarise(new Simulation(await planOf(scripted(text, { seed: 2 })))).console[1]).not.toBe(first[1]);
});
