import Papa from "papaparse";
import { InputError, quote } from "../../design/problems";

export interface Column {
  /** Its whole heading. Empty in a file with no header. */
  heading: string;
  /** The heading without its unit. */
  name: string;
  unit?: string;
  values: number[];
  /** The first cell that is not a number. It matters only if the column is used. */
  flaw?: { line: number; message: string };
}

export interface Table {
  file: string;
  columns: Column[];
  /** The line of the file that each row stands on. */
  lines: number[];
}

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** A spreadsheet's error cell, such as #N/A, is a bad sample and no comment. */
const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/)\s*/;
const BLANK = /^[\s,;"]*$/;
/** What no heading looks like: a mangled number, or a mark for a missing one. */
const BAD_SAMPLE = /^([<>~+-]?[.,]?\d\S*( \S{1,3})?|[+-]?(nan|inf|infinity)|#?n\/?a|null|none|-|#[A-Z/0]+[!?])$/i;
const SNIFFED_LINES = 5000;

function split(line: string, delimiter: string): string[] {
  // Between spaces, a unit in brackets stays with its heading.
  const text =
    delimiter === " "
      ? line
          .trim()
          .replace(/\s+/g, " ")
          .replace(/ (?=[([])/g, "")
      : line;
  const raw = text.includes('"') ? (Papa.parse<string[]>(text, { delimiter }).data[0] ?? []) : text.split(delimiter);
  const cells = raw.map((cell) => cell.trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

function delimiterOf(lines: string[], file: string): string {
  const isRow = (line: string): boolean => /(^|[,;\t])[\s"]*[+-]?[.,]?\d[\d.,e+-]*[\s"]*($|[,;\s])/i.test(line);
  const content = lines.slice(0, SNIFFED_LINES).filter((line) => !BLANK.test(line) && !COMMENT.test(line));
  const rows = content.filter(isRow).map((row) => row.replace(/"[^"]*"/g, "0"));
  const most = (pattern: RegExp): boolean => rows.filter((row) => pattern.test(row)).length * 2 > rows.length;
  if (most(/;/)) return ";";
  if (most(/\t/)) return "\t";
  if (most(/^\s*[\d.,e+-]*\d\s+[+-]?\.?\d[\d.,e+-]*(\s|$)/i)) return " ";
  // A delimiter that does not occur leaves one column.
  if (!most(/,/)) return ";";
  if (!rows.every((row) => /^\s*-?\d+(,\d+)?\s*$/.test(row))) return ",";

  // "1,5" is two whole numbers, or one with a decimal comma.
  const header = content[content.findIndex(isRow) - 1];
  if (header?.includes(",")) return ",";
  const steps = rows.slice(1).map((row, index) => parseInt(row) - parseInt(rows[index]!));
  if (rows.some((row) => !row.includes(",")) || steps.some((step) => step <= 0)) return ";";
  if (header === undefined && steps.every((step) => step === steps[0])) return ",";
  throw InputError.of(
    `${quote(rows[0])} may be two columns or one decimal. Name both columns in a header, or use decimal points.`,
    { file, line: lines.findIndex((line) => isRow(line) && !COMMENT.test(line)) + 1 },
  );
}

function toColumn(heading: string): Column {
  const match = /^(.*?)\s*[([]([^)\]]*)[)\]]$/.exec(heading) ?? /^(.*)[_ ]([pnuµμm]?[AVs])$/.exec(heading);
  // In a heading set in capitals, "MA" can only be mA.
  const unit = heading === heading.toUpperCase() && match?.[2]?.length === 2 ? match[2].toLowerCase() : match?.[2];
  return { heading, name: match?.[1] ?? heading, unit, values: [] };
}

/** "1,234" is a decimal only where another cell shows a decimal comma, and "1.234" only where none does. */
function flawOf(cell: string, hasDecimalCommas: boolean): string | undefined {
  if (cell === "") return "A value is missing.";
  if (!NUMBER.test(cell) || !Number.isFinite(Number(cell.replace(",", ".")))) return `${quote(cell)} is not a number.`;
  if (!MAYBE_THOUSANDS.test(cell) || cell.includes(",") === hasDecimalCommas) return undefined;
  const decimal = cell.replace(/[.,]/, hasDecimalCommas ? "," : ".");
  return `${quote(cell)} is ambiguous: write ${cell.replace(/[.,]/, "")} or ${decimal}.`;
}

/** Reads delimited numbers under an optional header. Titles above it and comments are passed over. */
export function readTable(text: string, file: string): Table {
  const allLines = text.replaceAll("−", "-").split(/\r\r\n|\r\n?|\n/);
  const delimiter = delimiterOf(allLines, file);
  const rows: string[][] = [];
  const lines: number[] = [];
  let above: { cells: string[]; line: number; isComment: boolean } | undefined;
  let blankLine: number | undefined;
  let gapLine: number | undefined;
  for (const [index, line] of allLines.entries()) {
    const isComment = COMMENT.test(line);
    if (BLANK.test(line) && rows.length > 0) blankLine ??= index + 1;
    if (BLANK.test(line) || (isComment && rows.length > 0)) continue;
    const cells = split(line.replace(COMMENT, ""), delimiter);
    if (rows.length === 0 && (isComment || !cells.some((cell) => NUMBER.test(cell)))) {
      if (!isComment || !above || above.isComment) above = { cells, line: index + 1, isComment };
      continue;
    }
    gapLine ??= blankLine;
    rows.push(cells);
    lines.push(index + 1);
  }
  if (rows.length === 0) throw InputError.of("The file holds no rows of numbers.", { file });
  if (above && !above.isComment && above.cells.every((cell) => BAD_SAMPLE.test(cell))) {
    throw InputError.of(`${quote(above.cells[0])} is neither a number nor a heading.`, { file, line: above.line });
  }

  const headings = above && above.cells.length >= rows[0]!.length ? above.cells : [];
  // A header keeps its columns when the first row lacks a value. Words between spaces may be a mere title.
  const width = Math.max(rows[0]!.length, delimiter === " " || above?.isComment ? 0 : headings.length);
  const columns = Array.from({ length: width }, (_, at) => toColumn(headings[at] ?? ""));
  // With no time column, passing over a gap would move every later sample.
  if (width === 1 && gapLine !== undefined) {
    throw InputError.of("This line is blank. Give its sample, or delete the line.", { file, line: gapLine });
  }
  const hasDecimalCommas = rows.some((cells) =>
    cells.some((cell) => cell.includes(",") && NUMBER.test(cell) && !MAYBE_THOUSANDS.test(cell)),
  );
  for (const [row, cells] of rows.entries()) {
    const line = lines[row]!;
    if (cells.length > width) {
      throw InputError.of(`This row has ${cells.length} values, but the first has ${width}.`, { file, line });
    }
    for (const [at, column] of columns.entries()) {
      const cell = cells[at] ?? "";
      const message = flawOf(cell, hasDecimalCommas);
      if (message) column.flaw ??= { line, message };
      column.values.push(message ? NaN : Number(cell.replace(",", ".")));
    }
  }
  return { file, columns, lines };
}

export function numbersOf({ file }: Table, { values, flaw }: Column): number[] {
  if (flaw) throw InputError.of(flaw.message, { file, line: flaw.line });
  return values;
}
