import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { fileURLToPath } from "node:url";

const COMMAND: string = fileURLToPath(new URL("../../dist/cli/milliwatt.js", import.meta.url));

/** Runs the built command, as a user would. */
export function milliwatt(args: string[], cwd: string): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: "utf8" });
}
