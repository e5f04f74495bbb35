import { expect, it } from "vitest";
import { analyse } from "../../design/analyse";
import { embedFile } from "../embeddedFiles";
import { SeriesLoader } from "./seriesLoader";
import { readTable } from "./readTable";
import { numbersOf } from "./table";

function read(text) {
  const table = readTable(text, "f");
  return table.columns.map((column) => [...numbersOf(table, column)]);
}

it.each([
  ["commas", "t,i\n0,1.5\n1,2\n"],
  ["semicolons and decimal commas", "t;i\r\n0;1,5\r\n1;2\r\n"],
  ["tabs under a title", "Bench log\n\nt\ti\n0\t1.5\n\n1\t2"],
  ["spaces under a comment", "% t i\n 0  1.5\n 1  2\n"],
  ["quotes", '"t","i"\n"0","1,5"\n"1","2"'],
])("reads two columns with %s", (_, text) =>
  expect(read(text)).toEqual([
    [0, 1],
    [1.5, 2],
  ]),
);

it("reads one column of decimal commas", () => expect(read("2,5\n1,234\n3\n\n")).toEqual([[2.5, 1.234, 3]]));
it("reads whole pairs in even steps as two columns", () =>
  expect(read("0,5\n1,7")).toEqual([
    [0, 1],
    [5, 7],
  ]));

it.each([
  ["a missing first sample", "NaN\n1\n2", /f:1: "NaN"/],
  ["a mangled first sample", "1O0\n1\n2", /f:1: "1O0"/],
  ["a spreadsheet's error", "1\n#DIV/0!\n2", /f:2: "#DIV/],
  ["a gap in one column", "1\n\n2", /f:2: .*blank/],
  ["a comma that may group thousands", "900\n1,234\n800", /f:2: .*1234 or 1\.234/],
  ["a point among decimal commas", "0;1,5\n1;1.200", /f:2: .*ambiguous/],
  ["pairs that may be decimals", "1,5\n2,5\n7,5", /f:1: .*two columns or one/],
  ["a short first row", "t,i\n0,\n1,2", /f:2: A value is missing/],
  ["a long row", "0;1\n1;2;3", /f:2: This row has 3/],
])("refuses %s by its line", (_, text, message) => expect(() => read(text)).toThrow(message));

it.each(["utf8", "utf16le"])("takes units and period from the header of an embedded %s file", (encoding) => {
  const parts = { s: { kind: "sensor", profile: { input_file: "p.csv" } } };
  const bytes = Buffer.from("\ufefftime (ms),current (A)\n0,1\n500,2\n", encoding);
  const design = embedFile({ milliwatt: 1, parts }, "p.csv", bytes);
  const { series } = new SeriesLoader().load(design, analyse(design).specs);
  expect(series.get("parts.s.profile")).toEqual({ values: Float64Array.of(1000, 2000), periodSeconds: 0.5 });
});
