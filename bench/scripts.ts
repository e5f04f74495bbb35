import { runDesign } from "./command";
import { coinCell } from "./designs";
import type { Figure } from "./figure";

const FIRMWARE = `export default async function main({ cpu }: Firmware) {
  while (true) {
    await cpu.run("10 ms");
    await cpu.sleep("59.99 s");
  }
}`;

/** Drains a coin cell by a script. Times the whole built command, with its start, the compiler and the sandbox. */
export function measureScripts(): Figure[] {
  const design = { ...coinCell({ type: "script", file: "main.ts" }), files: { "main.ts": { text: FIRMWARE } } };
  const { summary, seconds } = runDesign(design);
  // Every event but the script's start ends one wait.
  return [{ name: "Script waits", value: (summary.events - 1) / seconds / 1e6, unit: "million/s", atLeast: 2 }];
}
