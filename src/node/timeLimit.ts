import { runInNewContext } from "node:vm";
import { InputError } from "../design/problems";

const LIMIT_SECONDS = 10;

/** The parser backtracks, so a few odd lines can take it for ever. `vm` serves only as a timer here. */
export function withTimeLimit<T>(work: () => T, file: string): T {
  try {
    return runInNewContext("work()", { work }, { timeout: LIMIT_SECONDS * 1000 }) as T;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw cause;
    throw InputError.of(`The script could not be read in ${LIMIT_SECONDS} s. Nest its expressions less deeply.`, {
      file,
    });
  }
}
