import Papa from "papaparse";
import { asText, type Json } from "../../design/json";

/** Where a spreadsheet may begin a cell, whichever delimiter it assumes, and then finds the start of a formula. */
const FORMULA_START = /(?<=^|;)(?=[ "]*[=+\-@])/g;
const PLAIN_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

function cellOf(value: Json | undefined): string {
  if (value === undefined || value === null) return "";
  const text = asText(value);
  return PLAIN_NUMBER.test(text) ? text : text.replace(/\p{Cc}+/gu, " ").replace(FORMULA_START, "'");
}

/** One line a row. Text that a spreadsheet would take for a formula gets an apostrophe in front. */
export function formatCsv(rows: readonly (readonly (Json | undefined)[])[]): string {
  const cells = rows.map((row) => row.map(cellOf));
  return `${Papa.unparse(cells, { newline: "\n" })}\n`;
}
