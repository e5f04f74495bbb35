import type { Time } from "../../kernel/time";

export interface TraceColumn {
  signal: string;
  /** For a state: the names that its values index. */
  states?: readonly string[];
  /** For a whole number on a bus: its width. */
  bits?: number;
}

/** Turns a trace into text. Rows come in the order of their times. */
export interface TraceWriter {
  readonly header: string;
  row(time: Time, values: readonly number[]): string;
}
