import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import Papa from "papaparse";
import { afterAll, describe, expect, test, vi } from "vitest";
import { setIn } from "../design/json";
import { zipFiles } from "../formats/zip";
import { milliwatt } from "../testing/cli";
import { bus, cell, core, load } from "../testing/parts";
import { main } from "../testing/scripts";
import { designOf } from "../testing/simulate";

vi.setConfig({ testTimeout: 120_000 });
const folder = mkdtempSync(join(tmpdir(), "milliwatt-batch-"));
afterAll(() => rmSync(folder, { recursive: true }));

function put(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  const isRaw = typeof content === "string" || content instanceof Uint8Array;
  writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  return name;
}
const command = (...args) => milliwatt(args, folder);
const rowsOf = (csv) => Papa.parse(csv, { header: true, skipEmptyLines: true }).data;
const set = (base, dotted, value) => setIn(base, dotted.split("."), value);
const samples = (milliamps) => `time (s),current (mA)\n0,${milliamps}\n1,${milliamps}\n`;

const CAPACITY = "parts.cell.capacity";
const PROFILE = "parts.led.profile.input_file";
// 100 mAh at 2 mA last 50 h.
const design = designOf(
  {
    main: bus(),
    cell: cell(),
    led: load(0, { profile: { input_file: "led.csv" } }),
    mcu: core({ steps: [{ sleep: "1 min" }] }),
  },
  "10 min",
  { checks: [{ name: "Lasts", metric: "lifetime_s", min: "61.7 h" }] },
);
const TASK = put("task/design.json", design);
put("task/led.csv", samples(2));
put("task/dim.csv", samples(1));
const endless = set(design, "parts.mcu.workload", { type: "steps", period: "2 ns", steps: [{ run: "1 ns" }] });
const withScript = (body, base = design) => ({
  ...set(base, "parts.mcu.workload", { type: "script", file: "main.ts" }),
  files: { "main.ts": { text: main(body) } },
});
const SPINS = "for (;;) await cpu.run(1e-6 * (1 + random()));";

/** Puts `addi a0, a0, 1; j -4` at the entry, which is the start of one of the file's segments. */
function spinningFromItsEntry(elf) {
  const copy = Buffer.from(elf);
  let header = copy.readUInt32LE(28);
  while (copy.readUInt32LE(header + 8) !== copy.readUInt32LE(24)) header += 32;
  Buffer.from("130515006ff0dfff", "hex").copy(copy, copy.readUInt32LE(header + 4));
  return copy;
}

describe("sweep", () => {
  const grid = ["sweep", TASK, "--vary", `${CAPACITY}=100..200:2,banana`, "--vary", `${PROFILE}=led.csv,dim.csv`];

  test("writes a row for each point, through data files too, and the same for any number of workers", () => {
    const { status, stdout, stderr } = command(...grid, "--jobs", "3", "-o", "grid.csv");
    expect([status, stdout, stderr]).toEqual([0, "", "6 points: 3 passed, 1 failed a check, 2 did not finish.\n"]);
    const csv = readFileSync(join(folder, "grid.csv"), "utf8");
    expect(rowsOf(csv).map((row) => Math.round(row.lifetime_s / 3600))).toEqual([50, 100, 100, 200, 0, 0]);
    expect(rowsOf(csv)[4].reason).toMatch(/capacity: "banana" is not a charge/);
    expect(command(...grid, "--jobs", "1").stdout).toBe(csv);
  });

  test("shards together give the rows of the whole", () => {
    const lines = (...flags) =>
      command(...grid, ...flags)
        .stdout.trim()
        .split("\n")
        .slice(1);
    expect([...lines("--shard", "0/2"), ...lines("--shard", "1/2")].sort()).toEqual(lines().sort());
  });

  test("gives what run gives for scripts, point after point in one worker", () => {
    const file = resolve("firmware/scripts/tracker.json");
    const vary = ["--vary", "simulation.seed=2,1", "--metric", "energy_mJ.loads", "--jobs", "1"];
    const { energy_mJ } = JSON.parse(command("run", file, "--set", "simulation.seed=1", "--json").stdout);
    expect(Number(rowsOf(command("sweep", file, ...vary).stdout)[1]["energy_mJ.loads"])).toBe(energy_mJ.loads);
  });

  test.each([
    [["--metric", "lifetime"], /--metric: .*Did you mean "lifetime_s"/],
    [["--vary", "parts.cel.ocv=1"], /--vary parts.cel.ocv=1: .*Did you mean "cell"/],
    [["--set", "parts.cell.ocv=x"], /parts.cell.ocv: "x" is not a voltage/],
    [["--jobs", "0"], /--jobs: /],
    [["--timeout", "5"], /--timeout: .*with its unit/],
    [["--shard", "3/2"], /--shard: /],
    [["-o", "nowhere/out.csv"], /nowhere\/out.csv: There is no such/],
  ])("%j is bad input", (flags, message) => {
    const { status, stdout, stderr } = command(...grid, ...flags);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
  });

  test("Ctrl-C keeps the earlier file, and leaves no other", async () => {
    const args = ["sweep", put("task/spins.json", withScript(SPINS)), "--vary", `${CAPACITY}=1,2`];
    const child = spawn(
      process.execPath,
      [resolve("dist/cli/milliwatt.js"), ...args, "-o", put("stop/out.csv", "old")],
      {
        cwd: folder,
      },
    );
    await expect.poll(() => readdirSync(join(folder, "stop")).length, { timeout: 60_000 }).toBe(2);
    child.kill("SIGINT");
    expect((await once(child, "close"))[0]).toBe(130);
    expect(readdirSync(join(folder, "stop"))).toEqual(["out.csv"]);
    expect(readFileSync(join(folder, "stop/out.csv"), "utf8")).toBe("old");
  });
});

describe("find", () => {
  test("gives the smallest value to three digits", () => {
    const { status, stdout } = command("find", TASK, "--vary", `${CAPACITY}=1mAh..1Ah`, "--json");
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { answer: "found", value: "124 mAh", number: 124 }]);
  });

  test("gives status 1 and the failed check if even the largest fails", () => {
    const { status, stdout } = command("find", TASK, "--vary", `${CAPACITY}=1..100`);
    expect([status, stdout]).toEqual([1, `${CAPACITY} fails even at 100, the upper bound. Failed: Lasts (2.08 d)\n`]);
  });
});

describe("grade", () => {
  const good = set(design, CAPACITY, 200);
  const grade = (assignment, ...args) => {
    const { status, stdout, stderr } = command("grade", assignment, ...args);
    expect(status, stderr).toBe(0);
    return rowsOf(stdout);
  };
  const outcomes = (rows) => rows.map(({ passed, reason }) => (passed === "true" ? "passed" : reason));
  const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

  test("takes files, folders, zips and IP-XACT, and lends them the assignment's data", () => {
    put("forms/folder/deep/mine.json", good);
    const zip = zipFiles(new Map([["work/mine.json", new TextEncoder().encode(JSON.stringify(good))]]));
    command("convert", TASK, "--set", `${CAPACITY}=200`, "--to", "ipxact", "-o", "forms/xml");
    // The script comes first, so that the others are read after the sandbox has frozen the worker's built-ins.
    const script = put("forms/script.json", withScript("await cpu.sleep('1 h');", good));
    const paths = [script, put("forms/=a.json", good), "forms/folder", put("forms/b.zip", zip), "forms/xml"];
    const rows = grade(TASK, ...paths, "--jobs", "1");
    expect(rows.map(({ submission, reason }) => [submission, reason])).toEqual(paths.map((path) => [path, ""]));
  });

  test("a submission's own data file counts unless it is locked", () => {
    put("own/led.csv", samples(1));
    const own = put("own/design.json", design);
    expect(outcomes(grade(TASK, own))).toEqual(["passed"]);
    const [row] = grade(put("task/locked.json", { ...design, lesson: { locked: ["parts.led"] } }), own);
    expect([row.passed, row.overridden]).toEqual(["false", "files.led.csv"]);
  });

  test("a submission's own checks and assertions count for nothing", () => {
    const sleeps = "await cpu.sleep('1 h');";
    const boasts = put("asserts/a.json", { ...withScript(`assert(true, 'Lasts'); ${sleeps}`), checks: [] });
    const doubts = put("asserts/b.json", withScript(`assert(false, 'Lasts'); ${sleeps}`, good));
    expect(outcomes(grade(TASK, boasts, doubts))).toEqual(like(/^Failed: Lasts/, /^passed/));
  });

  test("a broken, endless or greedy submission gets its reason, and the rest go on", () => {
    const given = [
      "{ not JSON",
      withScript(SPINS),
      withScript("/(a+)+b/.test('a'.repeat(60));"),
      withScript("throw new Error('=oops');"),
      good,
    ];
    const paths = given.map((each, index) => put(`bad/${index}.json`, each));
    expect(outcomes(grade(TASK, "bad/none.json", ...paths, "--timeout", "1 s"))).toEqual(
      like(/no such file/, /^bad\/0.json:1/, /timeout of 1 s/, /timeout of 1 s/, /^Fault: main.ts:2.*oops/, /^passed/),
    );
    const eats = withScript("for (const all = []; ; await cpu.run(1)) all.push(new Uint8Array(1e7).fill(1));");
    expect(outcomes(grade(TASK, put("bad/eats.json", eats), paths[4], "--jobs", "1"))).toEqual(
      like(/memory/, /^passed/),
    );
  });

  test("steps with a period of nanoseconds end in a row of their own", () => {
    // Whether it runs out of time or is fast-forwarded, 5 mA more cannot pass.
    const rows = grade(TASK, put("ns/a.json", endless), put("ns/b.json", good), "--timeout", "1 s");
    expect(outcomes(rows)).toEqual(like(/timeout of 1 s|^Failed: Lasts/, /^passed/));
  });

  test("an ELF that spins gets its reason, and one that sleeps is graded after it", () => {
    const example = JSON.parse(readFileSync("firmware/examples/periodic-sensing.json", "utf8"));
    const elf = readFileSync("firmware/examples/periodic-sensing.elf");
    const checks = [{ metric: "end.time_s", min: 1 }];
    const assignment = put("elf/task.json", { ...example, simulation: { duration: "1 h" }, checks });
    put("elf/periodic-sensing.elf", elf);
    put("elf/spins/periodic-sensing.elf", spinningFromItsEntry(elf));
    const paths = [put("elf/spins/a.json", example), put("elf/sleeps/a.json", example)];
    expect(outcomes(grade(assignment, ...paths, "--timeout", "3 s", "--jobs", "1"))).toEqual(
      like(/timeout of 3 s/, /^passed/),
    );
  });

  test("a submission reads nothing outside its folder", () => {
    const outside = join(folder, "task/dim.csv");
    const naming = (name, file) => put(`out/${name}/design.json`, set(design, PROFILE, file));
    const paths = [naming("up", "../../task/dim.csv"), naming("absolute", outside), naming("link", "link.csv")];
    symlinkSync(outside, join(folder, "out/link/link.csv"));
    paths.push(naming("through", "data/dim.csv"));
    symlinkSync(dirname(outside), join(folder, "out/through/data"));
    mkdirSync(join(folder, "out/whole"));
    symlinkSync(join(folder, put("solution.json", good)), join(folder, "out/whole/design.json"));
    paths.push("out/whole", "out/whole/design.json", naming("pipe", "pipe.csv"));
    execFileSync("mkfifo", [join(folder, "out/pipe/pipe.csv")]);
    expect(outcomes(grade(TASK, ...paths))).toEqual(
      like(...Array(6).fill(/outside the submission/), /not a plain file/),
    );
  });

  test("an IP-XACT design cannot refer to a file outside its folder", () => {
    command("convert", TASK, "--set", `${CAPACITY}=200`, "--to", "ipxact", "-o", "refers/all");
    const top = readdirSync(join(folder, "refers/all")).find((name) => name.endsWith("_design.xml"));
    const text = readFileSync(join(folder, "refers/all", top), "utf8");
    const referringTo = (href) =>
      put(`refers/all/${top}`, text.replace("<simulation>", `<layout href="${href}"/><simulation>`));
    symlinkSync(join(folder, put("refers/outside.txt", "{}")), join(folder, "refers/all/link.txt"));
    put("refers/all/inside.txt", "{}");
    const rows = ["inside.txt", "../outside.txt", "link.txt"].flatMap((href) => grade(TASK, referringTo(href)));
    expect(outcomes(rows)).toEqual(like(/^passed/, /outside.txt.*folder/, /outside the submission/));

    const component = join(folder, "refers/all/Test_cell_component.xml");
    renameSync(component, join(folder, "refers/cell.xml"));
    symlinkSync("../cell.xml", component);
    expect(outcomes(grade(TASK, referringTo("inside.txt")))).toEqual(like(/outside the submission/));
  });

  test("a script leaves nothing behind for the next in its worker", () => {
    const body = `
      if (Math.mark || [].mark || cpu.sleep.mark || main.mark) await cpu.run("1 h");
      for (const each of [Math, Array.prototype, cpu.sleep, main]) try { each.mark = 1; } catch {}
      try { Math.min = Math.max; } catch {}
      await cpu.sleep("1 h");`;
    const path = put("marks/a.json", withScript(body, good));
    const rows = grade(TASK, path, path, put("marks/b.json", good), "--jobs", "1");
    expect(outcomes(rows)).toEqual(["passed", "passed", "passed"]);
    expect(rows[1]).toEqual(rows[0]);
  });

  test.each([
    [{ checks: [] }, /at least one check/],
    [{ checks: [{ metric: "lifetime", min: 1 }] }, /Did you mean "lifetime_s"/],
    [{ lesson: { locked: ["parts.cel"] } }, /lesson.locked.0: .*Did you mean "cell"/],
  ])("an assignment with %j is bad input", (keys, message) => {
    const { status, stderr } = command("grade", put("task/wrong.json", { ...design, ...keys }), TASK);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
