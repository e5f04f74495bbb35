import { availableParallelism } from "node:os";
import { withValue } from "../analysis/explore/withValue";
import { DesignInput } from "../node/input";
import { Pool } from "../node/pool/pool";
import { timeoutSecondsOf } from "../node/pool/timeout";
import { asDesign } from "../design/document";
import { resolvePath } from "../design/dottedPaths";
import { isObject } from "../design/json";
import { InputError, quote, suggest } from "../design/problems";
import { EXPORT_TARGETS, exportDesign } from "../formats/exportDesign";
import type { PartSummary, Summary } from "../simulation/summary";
import type * as Api from "./api";

export { InputError };

/** The public types are a copy. This stops compiling if the summary gains a key that they lack. */
export type EveryKeyIsDeclared = [Api.Summary[keyof Summary], Api.PartSummary[keyof PartSummary]];

/** Scripts freeze the built-in objects of the process that runs them, so the caller's never does. */
const pool = new Pool(availableParallelism(), Infinity);

export const load: typeof Api.load = async (path) => new DesignInput(path, {}).selfContained();

export const simulate: typeof Api.simulate = async (design, { set = {}, timeout } = {}) => {
  const changed = Object.entries(set).reduce(
    (result, [target, value]) =>
      withValue(result, resolvePath(result, target, { file: "set" }, isObject(value)), value),
    asDesign(design),
  );
  const answer = await pool.simulate(changed, timeout === undefined ? undefined : timeoutSecondsOf(timeout, "timeout"));
  if (answer.problems) throw new InputError(answer.problems);
  return answer.value;
};

export const convert: typeof Api.convert = async (design, format) => {
  if (!EXPORT_TARGETS.includes(format))
    throw InputError.of(`${quote(format)} is not a format.${suggest(String(format), EXPORT_TARGETS)}`);
  return exportDesign(asDesign(design), format);
};
