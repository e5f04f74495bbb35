import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import type { Summary } from "../src/simulation/summary";
import { inFolder } from "../src/testing/tools";

const COMMAND = resolve("dist/cli/milliwatt.js");
const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

export interface Measured {
  summary: Summary;
  seconds: number;
  /** The largest peak resident size of the command and of a process that it starts for scripts. */
  megabytes: number;
}

export interface RunSettings {
  flags?: string[];
  /** Put beside the design. */
  files?: Record<string, string | Uint8Array>;
  /** The quickest one counts. */
  tries?: number;
}

function runOnce(file: string, flags: string[], cwd: string): Measured {
  const env = { ...process.env, NODE_OPTIONS: `--import=${REPORT_MEMORY}` };
  const started = performance.now();
  const run = spawnSync(process.execPath, [COMMAND, "run", file, "--json", ...flags], {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  const seconds = (performance.now() - started) / 1000;
  if (run.status !== 0) throw new Error(`The run failed: ${run.stderr}`);
  const kibibytes = Math.max(...run.stderr.match(/^\d+$/gm)!.map(Number));
  return { summary: JSON.parse(run.stdout) as Summary, seconds, megabytes: (kibibytes * 1024) / 1e6 };
}

/** Times the whole process of the built command, on a design or on the path of one. */
export function runDesign(design: object | string, { flags = [], files, tries = 3 }: RunSettings = {}): Measured {
  const file = typeof design === "string" ? design : "design.json";
  return inFolder({ ...files, "design.json": JSON.stringify(design) }, (folder) => {
    const runs = Array.from({ length: tries }, () => runOnce(file, flags, folder));
    return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
  });
}

/** As `runDesign`, for a figure that means nothing if the run ends early. */
export function runToDuration(design: object | string, settings?: RunSettings): Measured {
  const measured = runDesign(design, settings);
  const { reason, message } = measured.summary.end;
  if (reason !== "duration") throw new Error(`The run ended early. ${message}`);
  return measured;
}
