import { spawnSync } from "node:child_process";
import type { Figure } from "./figure";

const TARGET_SPEED_UP = 1.7;
const POINTS = 96;

/** A script's run cannot be skipped through, so each point is real work. */
const SWEEP = [
  ...["dist/cli/milliwatt.js", "sweep", "firmware/scripts/darkWeek.json", "--duration", "10 d"],
  ...["--vary", `parts.cell.capacity=1Ah..2Ah:${POINTS}`, "--metric", "parts.cell.soc_end"],
];

/** Times the whole built command, with its start and that of its workers. */
function timeSweep(jobs: number): { csv: string; seconds: number } {
  const started = performance.now();
  const run = spawnSync(process.execPath, [...SWEEP, "--jobs", String(jobs)], { encoding: "utf8" });
  if (run.status !== 0 || !run.stderr.includes(" 0 did not finish")) throw new Error(`The sweep failed: ${run.stderr}`);
  return { csv: run.stdout, seconds: (performance.now() - started) / 1000 };
}

/** One worker against two. It needs two idle processors. */
export function measureSweep(): Figure[] {
  const [one, two] = [timeSweep(1), timeSweep(2)];
  if (one.csv !== two.csv) throw new Error("Two workers gave other rows than one.");
  return [
    { name: `Sweep of ${POINTS} points, one worker`, value: one.seconds, unit: "s" },
    { name: `Sweep of ${POINTS} points, two workers`, value: two.seconds, unit: "s" },
    { name: "Two workers against one", value: one.seconds / two.seconds, unit: "times", atLeast: TARGET_SPEED_UP },
  ];
}
