import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Whether a system tool is there. Its absence is announced, or with MILLIWATT_NO_SKIP is a failure. */
export function has(what: string, ...commands: string[][]): boolean {
  if (commands.every(([command, ...args]) => spawnSync(command!, args, { input: "" }).status === 0)) return true;
  if (process.env.MILLIWATT_NO_SKIP !== undefined) throw new Error(`${what} is missing and MILLIWATT_NO_SKIP is set.`);
  process.stderr.write(`SKIPPED: the tests that need ${what}, which is missing.\n`);
  return false;
}

export function inFolder<T>(files: Record<string, string | Uint8Array>, work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "milliwatt-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
