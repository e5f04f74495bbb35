// The limits that no reader's own tests cover, at the figures of docs/limits.md.
import { expect, test } from "vitest";
import { poolFor } from "../cli/batch";
import { analyse } from "../design/analyse";
import { describeProblem, isError } from "../design/problems";
import { openDesign } from "../formats/designFile";
import { evaluate } from "../formats/ipxact/expression";
import { JsonText } from "../formats/jsonText";
import { openFiles } from "../formats/openFiles";
import { readTable } from "../formats/tables";
import { unzipFiles, zipFiles } from "../formats/zip";
import { Console } from "../simulation/console";
import { axisOf } from "../analysis/explore/axis";
import { planSweep } from "../analysis/explore/sweep";
import { COMPONENT } from "./fuzzSamples";
import { bus, cell, core, curve, load, source } from "./parts";
import { main, runBody, scripted } from "./scripts";
import { designOf, planOf, run } from "./simulate";

const MIB = 1024 ** 2;
const list = (length, item) => Array.from({ length }, (_, index) => item(index));
const named = (count, value) => Object.fromEntries(list(count, (index) => [`n${index}`, value]));

function check(parts) {
  const errors = analyse(designOf({ main: bus(), cell: cell(), ...parts })).problems.filter(isError);
  if (errors.length > 0) throw new Error(errors.map(describeProblem).join("\n"));
}

function openXml(text) {
  const [failure] = openFiles(new Map([["a.xml", Buffer.from(text)]])).failures;
  if (failure) throw new Error(describeProblem(failure.problems[0]));
}

const elf = (keys) => check({ mcu: core({ type: "elf", file: "a.elf", ...keys }) });
const segment = (index) => ({ name: `s${index}`, base: 0x30000000 + 256 * index, size: 256 });
const ocv = (count) =>
  curve(
    "voltage",
    list(count, (index) => index / 2000),
    list(count, () => 3),
  );
const states = (count) => ({ states: named(count, { current: 1 }), initial_state: "n0" });
const sampled = (sample) =>
  run({ main: bus(), cell: cell(), sun: source(3, { input_file: "a", period: 1 }) }, "1 ms", {
    files: { a: { text: `1\n${sample}\n` } },
  });

function chain(length) {
  const link = (index) =>
    `<parameter parameterId="P${index}"><value>${index ? `P${index - 1}` : 32}</value></parameter>`;
  return COMPONENT.replace(/<parameter .*<\/parameter>/, list(length, link).join("")).replaceAll(
    "WIDTH",
    `P${length - 1}`,
  );
}

test.each([
  ["parts", 5000, (count) => check(named(count - 2, load(1))), /^parts: There are 5,001 parts; the limit is 5,000/],
  [
    "register memory in all",
    256,
    (count) => check(named(count, load(1, { register_memory: MIB }))),
    /^parts: The sensors have 257 MiB of register memory; the limit is 256 MiB/,
  ],
  ["states", 1000, (count) => check({ a: load(1, states(count)) }), /^parts\.a\.states: There are 1,001 states/],
  [
    "steps",
    100_000,
    (count) => check({ mcu: core({ steps: list(count, () => ({ run: 1 })) }) }),
    /^parts\.mcu\.workload\.steps: There are 100,001 steps/,
  ],
  [
    "LUT points",
    100_000,
    (count) => check({ cell: cell({ ocv: ocv(count) }) }),
    /input_values: There are 100,001 points/,
  ],
  [
    "bytes of registers",
    64 * MIB,
    (register_memory) => check({ a: load(1, { register_memory }) }),
    /register_memory: .*at most 64 MiB/,
  ],
  [
    "pages of a core's memory",
    MIB,
    (pages) => elf({ ram_size: (pages - 1) * 256, segments: [segment(0)] }),
    /add up to 256 MiB/,
  ],
  ["segments", 64, (count) => elf({ segments: list(count, segment) }), /at most 64 further segments/],
  ["years", 1000, (years) => check({ mcu: core({ steps: [{ run: `${years} y` }] }) }), /at most 1000 y/],
  ["mAh", 1e15, (capacity) => check({ cell: cell({ capacity }) }), /capacity: .*at most/],
  ["mA in a series", 1e15, sampled, /parts\.sun\.iref\.input_file: .*limit/],
  [
    "levels of JSON",
    64,
    (depth) => new JsonText("[".repeat(depth) + "]".repeat(depth), "a"),
    /^a:1:65: Values nest over 64/,
  ],
  [
    "columns",
    10_000,
    (count) => readTable(`${list(count, () => 1)}\n`.repeat(3), "a"),
    /10,001 columns; the limits are/,
  ],
  [
    "entries of a zip",
    20_000,
    (count) => unzipFiles(zipFiles(new Map(list(count, (index) => [`${index}`, new Uint8Array()]))), "a"),
    /over 20000 files/,
  ],
  ["parameters in a chain", 24, (length) => openXml(chain(length)), /over 24 deep/],
  ["jobs", 1024, (jobs) => poolFor(designOf({}), { jobs: String(jobs), timeout: "1 s" }), /from 1 to 1024/],
])("of %s, %d are taken and one more is refused", (_, limit, attempt, message) => {
  attempt(limit);
  expect(() => attempt(limit + 1)).toThrow(message);
});

test.each([
  [
    "a time under a picosecond",
    () => check({ mcu: core({ steps: [{ run: "0.9 ps" }] }) }),
    /shorter than a picosecond/,
  ],
  [
    "JSON of over 5 million values",
    () => new JsonText(`[${"0,".repeat(5e6)}]`, "a"),
    /^a:1:10000000: .*5,000,000 values/,
  ],
  [
    "a table of over 120 million cells",
    () => readTable(`${list(1000, () => 1)}\n`.repeat(3) + "\n".repeat(120_000), "a"),
    /120,000,000 cells/,
  ],
  ["XML of over 32 MiB", () => openXml(COMPONENT.padEnd(32 * MIB + 1)), /the limit for XML is 32 MiB/],
  [
    "an expression of over 100 levels",
    () => evaluate(`${"(".repeat(101)}1${")".repeat(101)}`, () => 0),
    /nests too deeply/,
  ],
])("%s is refused", (_, attempt, message) => expect(attempt).toThrow(message));

test("a sweep has at most 100,000 points, in one range or in all", () => {
  const design = designOf({ cell: cell() });
  const axis = (key, count) => axisOf(design, `parts.cell.${key}`, `1..100:${count}`);
  expect(planSweep(design, [axis("capacity", 1000), axis("ocv", 100)], []).size).toBe(100_000);
  expect(() => planSweep(design, [axis("capacity", 1000), axis("ocv", 101)], [])).toThrow(/limit is 100,000 points/);
  expect(() => axis("capacity", 100_001)).toThrow(/2 to 100,000 values/);
});

test("the console keeps its first 8 million characters and its last 1,000 lines", () => {
  const printed = new Console();
  for (let seconds = 0; seconds < 3000; seconds++) printed.print({ seconds, part: "mcu", text: "x".repeat(8000) });
  const lines = printed.lines();
  expect([lines.length, lines[1000].text, lines[1001].seconds]).toEqual([2001, "… 1,000 lines left out …", 2000]);
});

test("a script of over 2 MiB is refused", () =>
  expect(planOf(scripted(main("").padEnd(2 * MIB + 1)))).rejects.toThrow(/at most 2 MiB/));

test("the 10,001st name of an assertion is a fault", async () => {
  const { end, checks } = await runBody("for (let i = 0; i <= 10000; i++) assert(true, `n${i}`); await cpu.sleep(1);");
  expect([end.reason, checks.length]).toEqual(["fault", 10_000]);
});

test("each of 100,000 mistakes in one file gets its line", () => {
  const text = JSON.stringify(designOf({ a: load(1, { memory_init: list(100_000, () => 256) }) }), null, 1);
  const { design, placeOf } = openDesign(Buffer.from(text), "a.json");
  const lines = analyse(design).problems.flatMap(({ path }) => (path[2] === "memory_init" ? placeOf(path).line : []));
  expect([lines.length, lines.at(-1) - lines[0]]).toEqual([100_000, 99_999]);
});
