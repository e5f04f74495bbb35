import { InputError } from "../design/problems";
import { findSmallest, parseSearch, type Trial } from "../analysis/explore/search";
import { withValue } from "../analysis/explore/withValue";
import { poolFor, refuseStandingErrors } from "./batch";
import type { DesignOptions } from "../node/adjustedDesign";
import { DesignInput } from "../node/input";
import { printable } from "./terminal";

export interface FindOptions extends DesignOptions {
  vary: string[];
  timeout: string;
  json?: boolean;
}

function showTrial({ value, passed }: Trial): void {
  if (process.stderr.isTTY) process.stderr.write(printable(`${passed ? "pass" : "fail"}  ${value.text}\n`));
}

/** Returns the exit status: 1 if no value passes. */
export async function find(file: string, options: FindOptions): Promise<number> {
  const [range = "", second] = options.vary;
  if (second !== undefined) throw InputError.of("Give one quantity. Fix the others with --set.", { file: "--vary" });
  const input = new DesignInput(file, options);
  const search = parseSearch(input.selfContained(), range, { file: `--vary ${range}` });
  const { name, path } = search.parameter;
  const pool = poolFor(search.design, options);
  await refuseStandingErrors(input, withValue(search.design, path, search.high.json), [path]);
  const { answer, value, message, trials } = await findSmallest(search, pool.run, { onRow: showTrial }).finally(() =>
    pool.close(),
  );
  const report = {
    path: name,
    answer,
    value: value?.text ?? null,
    number: value?.number ?? null,
    message,
    trials: trials.map(({ value: tried, passed, reason }) => ({ value: tried.text, passed, reason })),
  };
  process.stdout.write(options.json ? `${JSON.stringify(report, null, 2)}\n` : printable(`${message}\n`));
  return value ? 0 : 1;
}
