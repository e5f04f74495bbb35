import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { milliwatt } from "../testing/cli";
import { bus, cell, core, curve, source } from "../testing/parts";
import { SHARED, hasShared } from "../testing/shared";
import { designOf } from "../testing/simulate";

vi.setConfig({ testTimeout: 60_000 });

const light = (key) => ({ input_file: "light/sun.txt", period: 1, ...curve(key, [0, 10], [1, 3]) });
const design = designOf(
  {
    main: bus(3),
    cell: cell(),
    mcu: core({ steps: [{ run: 1 }] }, { vref: 3 }),
    pv: source(light("voltage"), light("current")),
  },
  "1 s",
);

let folder;
const command = (line) => milliwatt(line.split(" "), folder);
const read = (path) => readFileSync(join(folder, path), "utf8");
const list = (path) => readdirSync(join(folder, path), { recursive: true }).sort();
function write(path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "milliwatt-"));
  write("in/node.json", JSON.stringify(design));
  write("in/light/sun.txt", "0\n10\n");
});
afterEach(() => rmSync(folder, { recursive: true }));

test.each([
  ["milliwatt", "out/a.json", "out/a.json"],
  ["messy", "out/a.json", "out/a.json"],
  ["messy", "a.zip", "a.zip"],
  ["ipxact", "out", "out/Test_design.xml"],
  ["ipxact", "a.zip", "a.zip"],
  ["ipxact-messy", "out", "out"],
])("a design converted to %s as %s runs where it lands", (target, output, top) => {
  expect(command(`convert in/node.json --to ${target} -o ${output}`)).toMatchObject({ status: 0, stdout: "" });
  rmSync(join(folder, "in"), { recursive: true });
  const { parts } = JSON.parse(command(`run ${top} --json --duration 1s`).stdout);
  expect((parts.pv ?? parts.photovoltaic).mean_mA).toBeCloseTo(2, 9);
});

test("a design comes back from a zip of IP-XACT as it was", () => {
  command("convert in --to ipxact -o a.zip");
  command("convert a.zip --to milliwatt -o back/b.json");
  expect(JSON.stringify(JSON.parse(read("back/b.json")))).toBe(read("in/node.json"));
});

test("losses and refusals name the place, and a refusal writes nothing", () => {
  expect(command("convert in/node.json --to messy -o a.json").stderr).toMatch(
    /warning: in\/node\.json:1:\d+: parts\.mcu\.workload: /,
  );
  const before = read("a.json");
  const { status, stderr } = command("convert in/node.json --to messy -o a.json --set parts.cell.kind=supercap");
  expect([status, read("a.json")]).toEqual([2, before]);
  expect(stderr).toMatch(/parts\.cell: MESSY has no part/);
});

test("an export that fails half-way leaves the folder as it was", () => {
  write("out/Test_design.xml", "old");
  write("out/light", "a file in the way");
  expect(command("convert in/node.json --to ipxact -o out")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("out/light"),
  });
  expect([list("out"), read("out/Test_design.xml")]).toEqual([["Test_design.xml", "light"], "old"]);
});

test("another file beside the output is replaced only with --force", () => {
  write("out/light/sun.txt", "mine");
  expect(command("convert in/node.json --to milliwatt -o out/a.json").status).toBe(2);
  expect(read("out/light/sun.txt")).toBe("mine");
  expect(command("convert in/node.json --to milliwatt -o out/a.json --force").status).toBe(0);
  expect(list("out")).toEqual(["a.json", "light", join("light", "sun.txt")]);
  expect(read("out/light/sun.txt")).toBe("0\n10\n");
});

test("a linked folder does not lead files out of the output folder", () => {
  for (const name of ["out", "elsewhere"]) mkdirSync(join(folder, name));
  symlinkSync(join(folder, "elsewhere"), join(folder, "out/light"), "junction");
  expect(command("convert in/node.json --to ipxact -o out").stderr).toMatch(/leads out of the output folder/);
  expect([list("elsewhere"), list("out")]).toEqual([[], ["light"]]);
});

test.each([
  ["convert in/node.json --to milliwatt -o", /^\{/],
  ["run in/node.json --trace", /^time_s/],
])("%s LINK writes the file behind the link", (line, start) => {
  write("real", "old");
  symlinkSync(join(folder, "real"), join(folder, "link"));
  expect(command(`${line} link`).status).toBe(0);
  expect(read("real")).toMatch(start);
});

test("a folder with two designs is refused with their names", () => {
  write("in/other.json", JSON.stringify(design));
  expect(command("check in")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("in/node.json, in/other.json"),
  });
});

test.skipIf(!hasShared)("MESSY's IP-XACT sample runs, with its light file from the folder above", () => {
  const { stdout } = milliwatt(
    ["run", `${SHARED}/messy/ipxact/pulp_open_design.xml`, "--json", "--duration", "5 s"],
    folder,
  );
  expect(JSON.parse(stdout).parts.photovoltaic.charge_mAh).toBeGreaterThan(0);
});
