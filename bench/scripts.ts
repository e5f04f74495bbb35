import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Summary } from "../src/simulation/summary";

export const TARGET_WAITS_PER_SECOND = 2e6;

const FIRMWARE = `export default async function main({ cpu }: Firmware) {
  while (true) {
    await cpu.run("10 ms");
    await cpu.sleep("59.99 s");
  }
}`;

const DESIGN = {
  milliwatt: 1,
  simulation: { duration: "20 y" },
  parts: {
    rail: { kind: "power_bus" },
    cell: { kind: "battery", power: "rail", capacity: "220 mAh", ocv: 3 },
    mcu: {
      kind: "core",
      power: "rail",
      states: { active: { current: "3 mA" }, sleep: { current: "2 uA" } },
      workload: { type: "script", file: "main.ts" },
    },
  },
  files: { "main.ts": { text: FIRMWARE } },
};

/** Drains a coin cell by a script. Times the whole built command, with its start, the compiler and the sandbox. */
export function measureScriptWaits(): { waits: number; seconds: number; waitsPerSecond: number } {
  const folder = mkdtempSync(join(tmpdir(), "milliwatt-bench-"));
  const file = join(folder, "script.json");
  writeFileSync(file, JSON.stringify(DESIGN));
  const started = performance.now();
  const run = spawnSync(process.execPath, ["dist/cli/milliwatt.js", "run", file, "--json"], { encoding: "utf8" });
  const seconds = (performance.now() - started) / 1000;
  rmSync(folder, { recursive: true });
  if (run.status !== 0) throw new Error(`The script's run failed: ${run.stderr}`);
  // Every event but the script's start ends one wait.
  const waits = (JSON.parse(run.stdout) as Summary).events - 1;
  return { waits, seconds, waitsPerSecond: waits / seconds };
}
