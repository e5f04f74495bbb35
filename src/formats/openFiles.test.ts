import { Zip, ZipDeflate, zipSync } from "fflate";
import { expect, test } from "vitest";
import { dataFileUses } from "../design/dataFileUses";
import { describeProblem } from "../design/problems";
import { load } from "../testing/parts";
import { designOf } from "../testing/simulate";
import { exportDesign } from "./exportDesign";
import { openFiles, openFilesAsync } from "./openFiles";
import { unzipFiles, zipFiles } from "./zip";

const bytes = (value) => new TextEncoder().encode(typeof value === "string" ? value : JSON.stringify(value));
const naming = (input_file) => designOf({ a: load(1, { profile: { input_file } }) });
const refusalOf = (zip) =>
  openFiles(new Map([["in.zip", zip]]))
    .failures.flatMap(({ problems }) => problems.map(describeProblem))
    .join();

/** A zip of one file, whose headers give another size than it has. */
function claiming(size, content) {
  const zip = Buffer.from(zipSync({ "a.json": content }));
  zip.writeUInt32LE(size, 22);
  zip.writeUInt32LE(size, zip.lastIndexOf("PK\x01\x02") + 24);
  return zip;
}

test("data files are found under any key of any kind of part, but not among what is kept for MESSY", () => {
  const part = {
    kind: "new",
    script: { file: "a.ts" },
    list: [{ input_file: "b.csv" }],
    iref: { daylight: {} },
    messy: { file: "c" },
  };
  expect(dataFileUses(designOf({ part })).map(({ path, name }) => `${path.join(".")}=${name}`)).toEqual([
    "parts.part.script.file=a.ts",
    "parts.part.list.0.input_file=b.csv",
  ]);
});

test("a zip gives its design and the data files beside it, and passes over what macOS adds", () => {
  const zip = zipSync({
    "x/d.json": bytes(naming("data\\i.json")),
    "x/data/i.json": bytes("[1]"),
    "__MACOSX/x/._d.json": bytes("?"),
  });
  const { designs, failures } = openFiles(new Map([["in.zip", zip]]));
  expect([designs.map(({ path }) => path), failures]).toEqual([["in.zip/x/d.json"], []]);
  expect(designs[0].readFile("data\\i.json")).toEqual(bytes("[1]"));
});

test("a zip that was written as a stream, with the sizes after the data, is read", () => {
  const chunks = [];
  const zip = new Zip((_, chunk) => chunks.push(chunk));
  const entry = new ZipDeflate("a.txt");
  zip.add(entry);
  entry.push(bytes("text"), true);
  zip.end();
  expect(unzipFiles(Buffer.concat(chunks), "in.zip")).toEqual(new Map([["a.txt", bytes("text")]]));
});

test("files of any name, and empty ones, survive a zip", () => {
  const files = new Map([
    ["__proto__", bytes("1")],
    ["constructor/µ", bytes("")],
  ]);
  expect(unzipFiles(zipFiles(files), "in.zip")).toEqual(files);
});

test.each([
  ["leads upwards", zipSync({ "a/../../b": bytes("") }), /^in\.zip: .*"a\/\.\.\/\.\.\/b" lies outside/],
  ["has an absolute path", zipSync({ "C:\\b": bytes("") }), /lies outside/],
  ["is too large", claiming(2 ** 30, bytes("1")), /"a\.json" .* over 256 MiB/],
  ["hides its size", claiming(10, new Uint8Array(1e6)), /"a\.json" swells past the 10 bytes/],
  ["is cut short", zipSync({ a: bytes("1") }).subarray(0, 40), /damaged/],
  ["has a changed byte", zipSync({ a: [bytes("1"), { level: 0 }] }).fill(50, 31, 32), /damaged: "a"/],
  ["holds a zip", zipSync({ "b.zip": zipSync({}) }), /inside a zip/],
  ["is empty", zipSync({}), /holds no design/],
])("a zip that %s is refused", (_, zip, message) => expect(refusalOf(zip)).toMatch(message));

test("only designs and the files that they name are read", async () => {
  const { files } = exportDesign({ ...naming("i.csv"), files: { "e.txt": { text: "e" } } }, "ipxact", () => bytes("1"));
  const read = [];
  const all = [...files, ["film.mp4", bytes("")]].map(([path, content]) => [
    path,
    async () => (read.push(path), content),
  ]);
  const [{ design, readFile }] = (await openFilesAsync(new Map(all))).designs;
  expect([design.files["e.txt"].text, readFile("i.csv")]).toEqual(["e", bytes("1")]);
  expect(read.sort()).toEqual([...files.keys()].sort());
});

test.each([
  "../up.csv",
  "/abs/i.csv",
  "C:\\i.csv",
  "a/../../i.csv",
  "..",
  ".git/config",
  "nul",
  "Test.json",
  "Test_design.xml/x",
])("a data file named %s travels without leaving the export or replacing its files", (name) => {
  for (const target of ["milliwatt", "ipxact"]) {
    const { files } = exportDesign(naming(name), target, () => bytes("1"));
    const [{ design, readFile }] = openFiles(files).designs;
    expect([...files.keys()].filter((path) => /(^|\/)\.|^\/|:|^nul/.test(path))).toEqual([]);
    expect(design.parts).toEqual(naming(name).parts);
    expect(design.files ? bytes(design.files[name].text) : readFile(name)).toEqual(bytes("1"));
  }
});

test("a missing data file is listed, and does not stop an export", () => {
  expect(exportDesign(naming("i.csv"), "ipxact").losses).toMatchObject([{ severity: "warning", missingFile: "i.csv" }]);
});
