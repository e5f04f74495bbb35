import { dataFileUses } from "../design/dataFileUses";
import type { Design } from "../design/document";
import { setIn } from "../design/json";
import { InputError, isError } from "../design/problems";
import { parseAxis, type Axis } from "../analysis/explore/axis";
import { withOwnFiles } from "../analysis/explore/ownFiles";
import {
  designAt,
  parseShard,
  planSweep,
  pointsOf,
  runSweep,
  sweepCsv,
  type SweepRow,
} from "../analysis/explore/sweep";
import { poolFor, refuseStandingErrors, writeTable, type BatchOptions } from "./batch";
import type { DesignOptions } from "../node/adjustedDesign";
import { DesignInput } from "../node/input";

export interface SweepOptions extends DesignOptions, BatchOptions {
  vary: string[];
  metric?: string[];
  shard?: string;
}

/** An axis may itself go through files. */
function withAllFiles(input: DesignInput, axes: readonly Axis[]): Design {
  const variants = axes.flatMap(({ path, values }) =>
    values.flatMap(({ json, number }) => (number === undefined ? [setIn(input.design, path, json)] : [])),
  );
  return withOwnFiles(
    input.design,
    (name) => input.readBeside(name),
    [input.design, ...variants].flatMap(dataFileUses),
  );
}

/** A metric is sound if a check could be made of it. Any of the designs that can run will tell. */
async function refuseWrongMetrics(input: DesignInput, designs: Design[], metrics: readonly string[]): Promise<void> {
  const checks = metrics.map((metric) => ({ metric, equals: null }));
  for (const design of designs) {
    const { problems, plan } = await input.check({ ...design, checks });
    if (plan) return;
    const wrong = problems.filter((problem) => isError(problem) && problem.path[0] === "checks");
    if (wrong.length > 0)
      throw new InputError(wrong.map((each) => ({ ...each, path: [], place: { file: "--metric" } })));
  }
}

/** Returns the exit status. A point that fails is a result, so it is 0. */
export async function sweep(file: string, options: SweepOptions): Promise<number> {
  const input = new DesignInput(file, options);
  const shard = options.shard === undefined ? undefined : parseShard(options.shard, { file: "--shard" });
  const axes = options.vary.map((text) => parseAxis(input.design, text, { file: `--vary ${text}` }));
  const plan = planSweep(withAllFiles(input, axes), axes, options.metric ?? ["lifetime_s"], { file: "--vary" });
  const pool = poolFor(plan.design, options);
  const first = designAt(plan, 0);
  await refuseStandingErrors(
    input,
    first,
    axes.map(({ path }) => path),
  );
  await refuseWrongMetrics(input, [first, plan.design], plan.metrics);
  await writeTable<SweepRow>(
    {
      noun: "point",
      count: pointsOf(plan, shard).length,
      makeRows: (batch) => runSweep(plan, pool.run, { ...batch, shard }),
      toCsv: (rows) => sweepCsv(plan, rows),
    },
    pool,
    options.output,
  );
  return 0;
}
