import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { bus, cell, load } from "../testing/parts";
import { main, scripted } from "../testing/scripts";
import { designOf } from "../testing/simulate";

/** Runs `body` in a program of its own that imports the built library, and gives what it returns. */
function asUser(body, design = {}) {
  const program = `
    import { InputError, convert, load, simulate } from "milliwatt";
    const design = ${JSON.stringify(design)};
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { stdout, stderr, status } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("a script runs in the sandbox, and the caller's built-ins and globals stay as they were", () => {
  const body = `
    const { console } = await simulate(design);
    return [console, Object.isFrozen(Object.prototype), typeof lockdown];`;
  const design = scripted(main("log(typeof process, Object.isFrozen(Object.prototype));"));
  expect(asUser(body, design)).toEqual([["undefined true"], false, "undefined"]);
});

test("runs side by side each get their own changes", () => {
  const body = `
    const runs = [1, 2, 3, 4, 5].map((each) => simulate(design, { set: { "parts.mcu.states.active.current": each } }));
    return (await Promise.all(runs)).map((summary) => summary.parts.mcu.peak_mA);`;
  expect(asUser(body, scripted(main("await cpu.run(1);")))).toEqual([1, 2, 3, 4, 5]);
});

test("bad input and a timeout reject with their problems", () => {
  const body = `
    const tries = [simulate(design, { set: { "parts.cell.capacity": "2 V" } }), simulate(design, { timeout: "100 ms" }), load("none.json")];
    const outcomes = await Promise.allSettled(tries);
    return outcomes.map(({ reason }) => reason instanceof InputError && reason.problems[0].message);`;
  expect(asUser(body, scripted(main("for (;;) await cpu.run(1e-6 * (1 + random()));")))).toEqual(
    [/not a charge/, /timeout of 100 ms/, /no such file/].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("a loaded design holds its files, and keeps them through a conversion", () => {
  const body = `
    const { files } = await convert(await load("firmware/scripts/tracker.json"), "milliwatt");
    return Object.keys(JSON.parse(new TextDecoder().decode([...files.values()][0])).files);`;
  expect(asUser(body)).toContain("tracker.ts");
});

test("a key of format 2 has its effect on a format 1 design", () => {
  const body = `
    const { parts, outages, uptime } = await simulate(design, { set: { "parts.cell.series": 2 } });
    return [parts.cell.voltage_min, outages, uptime];`;
  expect(asUser(body, designOf({ main: bus(), cell: cell(), led: load(1) }))).toEqual([8, 0, 100]);
});
