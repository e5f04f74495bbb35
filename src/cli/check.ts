import { plural } from "../design/format";
import { isError } from "../design/problems";
import type { DesignOptions } from "../node/adjustedDesign";
import { DesignInput } from "../node/input";
import { listProblems } from "./terminal";

/** Returns the exit status. Errors go to standard error, as for every other command. */
export async function check(file: string, options: DesignOptions): Promise<number> {
  const { problems } = await new DesignInput(file, options).check();
  const errors = problems.filter(isError);
  const warnings = problems.filter((problem) => problem.severity === "warning");
  process.stderr.write(listProblems(errors));
  process.stdout.write(listProblems(problems.filter((problem) => !isError(problem))));
  process.stdout.write(`${file}: ${plural(errors.length, "error")}, ${plural(warnings.length, "warning")}\n`);
  return errors.length > 0 ? 2 : 0;
}
