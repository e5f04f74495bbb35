import Papa from "papaparse";
import type { Time } from "../../kernel/time";
import type { TraceColumn, TraceWriter } from "./trace";

/** State names are users' text: a spreadsheet must not take one for a formula. */
function textCell(text: string): string {
  return Papa.unparse([[text]], { escapeFormulae: true });
}

export class CsvTrace implements TraceWriter {
  readonly header: string;
  private readonly stateCells: (string[] | undefined)[];

  constructor(columns: readonly TraceColumn[]) {
    this.header = `${["time_s", ...columns.map((column) => column.signal)].join(",")}\n`;
    this.stateCells = columns.map((column) => column.states?.map(textCell));
  }

  row(time: Time, values: readonly number[]): string {
    let row = time.toString();
    for (let index = 0; index < values.length; index++)
      row += `,${this.stateCells[index]?.[values[index]!] ?? values[index]}`;
    return `${row}\n`;
  }
}
