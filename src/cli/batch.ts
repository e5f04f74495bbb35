// What sweep, find and grade have in common.
import { availableParallelism } from "node:os";
import type { Design } from "../design/document";
import { plural } from "../design/format";
import { objectAt, startsWith, type Path } from "../design/json";
import { InputError, describeProblem, isError, quote } from "../design/problems";
import type { Batch, Verdict } from "../analysis/explore/runs";
import type { DesignInput } from "../node/input";
import { OutputFile } from "../node/outputFile";
import { Pool } from "../node/pool/pool";
import { timeoutSecondsOf } from "../node/pool/timeout";
import { ProgressBar } from "./terminal";

export interface BatchOptions {
  jobs?: string;
  timeout: string;
  output?: string;
}

const MOST_JOBS = 1024;

/** A pool whose workers hold the files of `design`. */
export function poolFor(design: Design, { jobs, timeout }: BatchOptions): Pool {
  const size = jobs === undefined ? availableParallelism() : Number(jobs);
  if (!Number.isInteger(size) || size < 1 || size > MOST_JOBS)
    throw InputError.of(`${quote(jobs)} is not a count from 1 to ${MOST_JOBS}.`, { file: "--jobs" });
  return new Pool(size, timeoutSecondsOf(timeout, "--timeout"), objectAt(design, ["files"]));
}

/** An error that the design has both as given and as `variant`, outside the varied fields, would fail every run. */
export async function refuseStandingErrors(input: DesignInput, variant: Design, varied: Path[]): Promise<void> {
  const errors = (await input.check(variant)).problems.filter(
    (problem) => isError(problem) && !varied.some((path) => startsWith(problem.path, path)),
  );
  if (errors.length === 0) return;
  const given = new Set((await input.check()).problems.map(describeProblem));
  const standing = errors.filter((problem) => given.has(describeProblem(problem)));
  if (standing.length > 0) throw new InputError(standing);
}

interface Table<Row> {
  /** What a row stands for. */
  noun: string;
  count: number;
  makeRows: (batch: Batch<Row>) => Promise<Row[]>;
  toCsv: (rows: Row[]) => string;
}

/** Makes the rows with a progress bar, and writes them once all are there. */
export async function writeTable<Row extends Verdict>(
  { noun, count, makeRows, toCsv }: Table<Row>,
  pool: Pool,
  output: string | undefined,
): Promise<void> {
  if (output === "") throw InputError.of("Give the file to write.", { file: "--output" });
  // Opened first, so that a wrong path does not cost the whole batch.
  const file = output === undefined ? undefined : new OutputFile(output);
  const progress = new ProgressBar(count, String);
  let done = 0;
  const rows = await makeRows({ parallel: pool.size, onRow: () => progress.update(++done) });
  progress.clear();
  await pool.close();
  (file ?? process.stdout).write(toCsv(rows));
  file?.commit();
  const passed = rows.filter((row) => row.passed).length;
  const unfinished = rows.filter((row) => !row.finished).length;
  const tally = `${passed} passed, ${count - passed - unfinished} failed a check, ${unfinished} did not finish`;
  process.stderr.write(`${plural(count, noun)}: ${tally}.\n`);
}
