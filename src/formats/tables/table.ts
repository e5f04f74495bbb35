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
  flaw?: { line: number; cell: string };
}

export interface Table {
  file: string;
  columns: Column[];
  /** The line of the file that each row stands on. */
  lines: number[];
}

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const COMMENT = /^\s*(#|%|\/\/)\s*/;

function toNumber(cell: string): number {
  const plain = cell.replace("−", "-");
  const value = NUMBER.test(plain) ? Number(plain.replace(",", ".")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

function split(line: string, delimiter: string): string[] {
  const text = delimiter === " " ? line.trim().replace(/\s+/g, " ") : line;
  const cells = text.includes('"') ? (Papa.parse<string[]>(text, { delimiter }).data[0] ?? []) : text.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** One column of decimal commas looks like two columns of whole numbers. */
function looksLikeDecimalCommas(rows: string[]): boolean {
  if (!rows.every((row) => /^\s*-?\d+(,\d+)?\s*$/.test(row))) return false;
  const pairs = rows.filter((row) => row.includes(","));
  const firstRises = pairs.every((row, index) => index === 0 || parseInt(row) > parseInt(pairs[index - 1]!));
  return pairs.length < rows.length || !firstRises;
}

function delimiterOf(lines: string[]): string {
  const rows = lines.filter((line) => /^[\s"]*[+−-]?[.,]?\d/.test(line)).slice(0, 5000);
  const unquoted = rows.map((row) => row.replace(/"[^"]*"/g, "0"));
  const most = (delimiter: string): boolean =>
    unquoted.filter((row) => row.trim().includes(delimiter)).length * 2 > rows.length;
  const found = [";", "\t"].find((delimiter) => most(delimiter) || rows.every((row) => row.includes(delimiter)));
  if (found) return found;
  const hasCommaHeader = lines.some(
    (line) => /^[^,]*[a-z\])]"?,\s*"?[a-z]/i.test(line) && line === lines[lines.indexOf(rows[0]!) - 1],
  );
  if (unquoted.some((row) => /\d\s+[+-]?\d/.test(row)) && !unquoted.some((row) => /\d[-/:]\d/.test(row))) return " ";
  return most(",") && (hasCommaHeader || !looksLikeDecimalCommas(unquoted)) ? "," : ";";
}

function toColumn(heading: string): Column {
  const match = /^(.*?)\s*[([]([^)\]]*)[)\]]$/.exec(heading) ?? /^(.*)[_ ]([pnuµμm]?[AVs])$/.exec(heading);
  return { heading, name: match?.[1] ?? heading, unit: match?.[2], values: [] };
}

/** Reads delimited numbers under an optional header. Titles above it, comments and empty rows are passed over. */
export function readTable(text: string, file: string): Table {
  const allLines = text.split(/\r\n?|\n/);
  const delimiter = delimiterOf(allLines.slice(0, 6000));
  const lines: number[] = [];
  let columns: Column[] | undefined;
  let headings: string[] = [];
  for (const [index, line] of allLines.entries()) {
    if (/^[\s,;"]*$/.test(line)) continue;
    const isComment = COMMENT.test(line);
    if (isComment && columns) continue;
    const cells = split(line.replace(COMMENT, ""), delimiter);
    while (cells.at(-1) === "") cells.pop();
    if (!columns && (isComment || cells.every((cell) => Number.isNaN(toNumber(cell))))) {
      if (!isComment || headings.length <= cells.length) headings = cells;
      continue;
    }
    columns ??= cells.map((_, at) => toColumn(headings.length >= cells.length ? headings[at]! : ""));
    if (cells.length > columns.length) {
      throw InputError.of(`This row has ${cells.length} values, but the first has ${columns.length}.`, {
        file,
        line: index + 1,
      });
    }
    lines.push(index + 1);
    for (const [at, column] of columns.entries()) {
      const value = toNumber(cells[at] ?? "");
      if (Number.isNaN(value)) column.flaw ??= { line: index + 1, cell: cells[at] ?? "" };
      column.values.push(value);
    }
  }
  if (!columns) throw InputError.of("The file holds no rows of numbers.", { file });
  return { file, columns, lines };
}

export function numbersOf({ file }: Table, { values, flaw }: Column): number[] {
  if (flaw)
    throw InputError.of(flaw.cell ? `${quote(flaw.cell)} is not a number.` : "A value is missing.", {
      file,
      line: flaw.line,
    });
  return values;
}
