import Papa from "papaparse";
import type { Time } from "../../kernel/time";

export interface TraceColumn {
  signal: string;
  /** For a state: the names that its values index. */
  states?: readonly string[];
}

/** State names are users' text: a spreadsheet must not take one for a formula. */
function textCell(text: string): string {
  return Papa.unparse([[text]], { escapeFormulae: true });
}

export class CsvTrace {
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
