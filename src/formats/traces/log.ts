import type { Time } from "../../kernel/time";
import type { TraceWriter } from "./trace";

export interface LogColumn {
  name: string;
  /** A value is divided by this: 100 turns a percentage into MESSY's fraction. */
  divisor: number;
}

/** As many as MESSY prints. */
const DIGITS = 15;

/** MESSY's tabular form: `%time name…`, then rows of numbers between spaces. */
export class LogTrace implements TraceWriter {
  readonly header: string;

  constructor(private readonly columns: readonly LogColumn[]) {
    // A space or a line end in a name would shift the columns.
    const names = columns.map(({ name }) => name.replace(/[\p{Z}\p{C}]/gu, "_") || "_");
    this.header = `${["%time", ...names].join(" ")}\n`;
  }

  row(time: Time, values: readonly number[]): string {
    let row = time.toString();
    for (let index = 0; index < values.length; index++)
      row += ` ${Number((values[index]! / this.columns[index]!.divisor).toPrecision(DIGITS))}`;
    return `${row}\n`;
  }
}
