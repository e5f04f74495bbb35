import { COMMENT } from "./delimiter";
import { isUnit, namedTime, splitHeading } from "./headings";
import { RowScanner } from "./rowScanner";

export interface Line {
  raw: string;
  cells: string[];
  isComment: boolean;
  /** Its number in the file, from 1. */
  line: number;
  start: number;
  end: number;
}

interface Header {
  headings: string[];
  headerLines: Line[];
}

function headingsIn({ raw }: Line, delimiter: string): string[] {
  const text = raw.replace(COMMENT, "");
  // Between spaces, a unit in brackets stays with its heading.
  const scanner = new RowScanner(delimiter === " " ? text.replace(/\s+(?=[([])/g, "") : text, delimiter);
  return scanner.next() ? scanner.cells().map((cell) => cell.replaceAll('""', '"').replace(/[\r\n]+/g, " ")) : [];
}

function namesQuantities(headings: string[]): boolean {
  const split = headings.map(splitHeading);
  return namedTime(split) !== undefined || split.some(({ unit }) => unit !== undefined && isUnit(unit));
}

/** Gives a header that is one cell short its missing heading, where the rows show which that is. */
function widen(headings: string[], rows: Line[], delimiter: string): string[] {
  const { cells } = rows[0]!;
  if (headings.length !== cells.length - 1 || headings.length < 2) return headings;
  if (delimiter === " " && /^\d+:\d\d/.test(cells[1]!)) return headings.toSpliced(1, 0, "");
  // R's write.table gives its row names no heading.
  const hasRowNames = rows.every((row, at) => row.cells[0] === String(at + 1));
  return hasRowNames ? ["", ...headings] : headings;
}

/** Joins a header of two lines: names over units, or WebPlotDigitizer's data sets over X and Y. */
function joined(upper: string[], lower: string[]): string[] | undefined {
  if (lower.length % 2 === 0 && lower.every((cell, at) => cell === "XY"[at % 2])) {
    const isSets = upper.length === lower.length - 1 && upper.every((cell, at) => (cell === "") === (at % 2 === 1));
    return isSets && lower.length > 2 ? lower.map((axis, at) => `${upper[at - (at % 2)]} ${axis}`) : undefined;
  }
  const units = lower.map((cell) => cell.replace(/^[([](.*)[)\]]$/, "$1"));
  const isUnits = upper.length === units.length && units.filter(isUnit).length * 2 >= units.filter(Boolean).length;
  if (!isUnits || namedTime(lower.map(splitHeading))?.column.name.match(/^(?!ms$|sec)/)) return undefined;
  return upper.map((name, at) => (units[at] ? `${name} (${units[at]})` : name));
}

/** Finds the headings among the lines `above` the rows. A comment serves where no other line does. */
export function headerOf(above: Line[], rows: Line[], delimiter: string): Header {
  const width = rows[0]!.cells.length;
  const plain = above.filter(({ isComment }) => !isComment);
  const comment = above.findLast(({ isComment }) => isComment);
  for (const line of [plain.at(-1), comment]) {
    if (!line) continue;
    const written = headingsIn(line, delimiter);
    const upper = line.isComment ? undefined : plain.at(-2);
    const both = upper && joined(headingsIn(upper, delimiter), written);
    const headings = widen(both ?? written, rows, delimiter);
    if (headings.length < width || headings[0]!.endsWith(":")) continue;
    // Words between spaces or in a comment may be a mere title.
    const isLoose = delimiter === " " || line.isComment;
    const isSuspect = (isLoose && headings.length > width && width > 1) || (line.isComment && plain.length > 0);
    if (isSuspect && !namesQuantities(headings)) continue;
    return { headings: isLoose ? headings.slice(0, width) : headings, headerLines: both ? [upper, line] : [line] };
  }
  return { headings: [], headerLines: [] };
}
