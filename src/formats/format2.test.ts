import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { withModel } from "../analysis/departures/departures";
import { analyse } from "../design/analyse";
import { format2Uses } from "../design/formatVersion";
import { setIn } from "../design/json";
import { PART_KINDS } from "../design/kinds";
import { describeProblem, isError } from "../design/problems";
import { prepare } from "../simulation/prepare";
import { everyKind } from "../testing/everyKind";
import { bus, cell, converter, core, curve, load } from "../testing/parts";
import { SHARED, hasShared } from "../testing/shared";
import { designOf } from "../testing/simulate";
import { openDesign } from "./designFile";
import { exportDesign } from "./exportDesign";
import { parseXml } from "./ipxact/xmlReader";
import { openFiles, openFilesAsync } from "./openFiles";
import { packDesign, unpackDesign } from "./shareLink";
import { SeriesLoader } from "./tables/seriesLoader";
import { zipFiles } from "./zip";

const reopened = (files) => openFiles(files).designs[0];
const textOf = (bytes) => Buffer.from(bytes).toString();
const beside = (name) => Buffer.from(everyKind.files[name].text);
const unembedded = setIn(everyKind, ["files"], undefined);

function refusalOf(design, target) {
  try {
    exportDesign(design, target);
  } catch (cause) {
    return cause.problems;
  }
  return [];
}

test("the design of these tests is sound and has every kind", () => {
  expect(analyse(everyKind).problems.filter(isError)).toEqual([]);
  expect(new Set(Object.values(everyKind.parts).map(({ kind }) => kind))).toEqual(new Set(PART_KINDS));
});

describe("IP-XACT", () => {
  const expectRoundTrip = (design) =>
    expect(JSON.stringify(reopened(exportDesign(design, "ipxact").files).design)).toBe(JSON.stringify(design));

  test("carries every kind, the temperature and the format version there and back", () => {
    expectRoundTrip(everyKind);
    expectRoundTrip(setIn(everyKind, ["simulation", "temperature"], -10));
  });

  test.skipIf(!hasShared)("carries every reference board there and back", () => {
    const names = readdirSync(`${SHARED}/boards`).filter((name) => /^[^.]+\.json$/.test(name));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) expectRoundTrip(openDesign(readFileSync(`${SHARED}/boards/${name}`), name).design);
  });

  test.each(["buck", "charger", "block", "gate", "shunt"])("gives the link %s an input and an output", (name) => {
    const component = parseXml(exportDesign(everyKind, "ipxact").files.get(`Test_${name}_component.xml`), name);
    const ports = component.all("model", "ports", "port", "name").map(({ text }) => text);
    expect(ports.sort()).toEqual(["I_in", "I_out", "V_in", "V_out"]);
  });

  test("does not give the temperature's file to a part named temperature", () => {
    const { files } = exportDesign(setIn(everyKind, ["parts", "temperature"], load(1)), "ipxact");
    expect(textOf(files.get("Test_temperature_component.xml"))).not.toContain("air.csv");
  });
});

describe("the files of the temperature and of a panel's light", () => {
  test.each(["milliwatt", "ipxact"])("travel from beside the design into a zip of %s", async (target) => {
    const { files, losses } = exportDesign(unembedded, target, beside);
    const readers = new Map([...files].map(([path, bytes]) => [path, async () => bytes]));
    const opened = [reopened(new Map([["all.zip", zipFiles(files)]])), (await openFilesAsync(readers)).designs[0]];
    expect(losses).toEqual([]);
    for (const { readFile } of opened)
      for (const name of ["air.csv", "sun.txt"]) expect(textOf(readFile(name))).toBe(everyKind.files[name].text);
  });

  test.each(["milliwatt", "ipxact"])("are missed by name in %s", (target) =>
    expect(exportDesign(unembedded, target).losses.map(({ path }) => path.join("."))).toEqual([
      "parts.pv.light.input_file",
      "simulation.temperature.input_file",
    ]),
  );

  test("travel in a link", () => expect(unpackDesign(packDesign(everyKind))).toEqual(everyKind));
});

const plain = designOf({
  main: bus(3),
  buck: converter({ efficiency: 90 }),
  cell: cell({ power: "buck" }),
  mcu: core({ steps: [{ run: 1 }] }, { vref: 3 }),
  probe: load(1, { vref: 3 }),
});
const format2 = { ...plain, milliwatt: 2 };
const USES = [
  ["simulation.temperature", { input_file: "air.csv" }, /"temperature"/],
  ["simulation.at_outage", "wait", /"at_outage"/],
  ["parts.cell.rc", [{ resistance: 1, time_constant: 1 }], /"rc", which "cell" uses/],
  ["parts.cell.series", 2, /"series", which "cell" uses/],
  ["parts.buck.topology", "buck", /"topology", which "buck" uses/],
  ["parts.mcu.v_off", 1, /"v_off", which "mcu" uses/],
  ["parts.probe.states.on.current_factor", curve("factor", [0], [2]), /"current_factor", which "probe" uses/],
  ["parts.probe.vref", undefined, /a part without "vref" on a regulated bus, which "probe" uses/],
  ["parts.mcu.workload.steps", [{ set: "buck", state: "off" }, { run: 1 }], /setting a converter, which "mcu" uses/],
  ["parts.tank", { kind: "capacitor", power: "main", capacitance: "1 uF", esr: 1 }, /capacitor.*"tank"/],
];

describe.each(["messy", "ipxact-messy"])("the %s export", (target) => {
  test("refuses each new kind and each use of format 2 at its place", () => {
    const refused = refusalOf(everyKind, target).map(({ path }) => path.join("."));
    const uses = [...format2Uses(everyKind)].map(({ path }) => path.join("."));
    expect(uses.length).toBeGreaterThan(20);
    // The supercapacitor is refused as a whole.
    expect(refused).toEqual(expect.arrayContaining(uses.map((path) => path.replace(/(?<=backup)\..*/, ""))));
  });

  test.each(USES)("refuses %s by name", (path, value, message) =>
    expect(refusalOf(setIn(format2, path.split("."), value), target).map(describeProblem)).toEqual([
      expect.stringMatching(message),
    ]),
  );

  test("gives the same for format 2 as for format 1, if nothing new is used", () =>
    expect(exportDesign(format2, target)).toEqual(exportDesign(plain, target)));

  test("lists as lost what has no effect in format 1", () => {
    const { losses } = exportDesign(setIn(plain, ["simulation", "temperature"], { input_file: "air.csv" }), target);
    expect(losses.map(({ path }) => path.join("."))).toContain("simulation.temperature");
  });
});

test.each(USES)("the comparison with the messy model says that %s stands in its way", (path, value, message) => {
  const design = setIn({ ...format2, files: everyKind.files }, path.split("."), value);
  const { plan, problems } = prepare(withModel(design, "messy"), new SeriesLoader());
  expect([plan, problems.filter(isError).map(describeProblem)]).toEqual([undefined, [expect.stringMatching(message)]]);
});
