import { InputError, quote } from "../../design/problems";
import { parseQuantity } from "../../design/quantity";

/** A bare time is in ms everywhere else, which nobody means here. */
export function timeoutSecondsOf(timeout: string, flag: string): number {
  const { value = 0, error } = parseQuantity(timeout, "time");
  if (value > 0 && parseQuantity(timeout, "number").error !== undefined) return value;
  throw InputError.of(error ?? `Give a time above zero with its unit, such as "30 s", not ${quote(timeout)}.`, {
    file: flag,
  });
}
