import { formatQuantity } from "../design/format";
import { describeProblem, type Problem } from "../design/problems";

/** Users' text must not reach the terminal as control codes. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "?");
}

export function listProblems(problems: readonly Problem[]): string {
  return printable(problems.map((problem) => `${problem.severity}: ${describeProblem(problem)}\n`).join(""));
}

/** Aligns the first `textColumns` columns left, and those from `remarksFrom` on. The rest are aligned right. */
export function formatTable(rows: readonly string[][], textColumns = 1, remarksFrom = Infinity): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  const pad = (cell: string, at: number): string =>
    at < textColumns || at >= remarksFrom ? cell.padEnd(widths[at]!) : cell.padStart(widths[at]!);
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

const BAR_WIDTH = 30;
const REDRAW_MS = 100;

/** Drawn on standard error, and only if that is a terminal. */
export class ProgressBar {
  private lastDrawn = performance.now();

  constructor(
    private readonly total: number,
    private readonly describe: (amount: number) => string = (seconds) => formatQuantity(seconds, "time"),
  ) {}

  update(done: number): void {
    if (!process.stderr.isTTY || performance.now() - this.lastDrawn < REDRAW_MS) return;
    this.lastDrawn = performance.now();
    const share = done / this.total;
    const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const amounts = `${this.describe(done)} of ${this.describe(this.total)}`;
    process.stderr.write(`\r${bar} ${Math.floor(share * 100)} %  ${amounts}\x1b[K`);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }
}
