import { spawnSync } from "node:child_process";
import type { Figure } from "./figure";

const TARGET_SPEED_UP = 1.7;
/** Starting costs about three seconds that a second worker cannot share, so the sweep has to be much longer. */
const POINTS = 200;
const ROUNDS = 2;

interface Timed {
  csv: string;
  seconds: number;
}

/** A script's run cannot be skipped through, so each point is real work. */
const SWEEP = [
  ...["dist/cli/milliwatt.js", "sweep", "firmware/scripts/darkWeek.json", "--duration", "10 d"],
  ...["--vary", `parts.cell.capacity=1Ah..2Ah:${POINTS}`, "--metric", "parts.cell.soc_end"],
];

/** Times the whole built command, with its start and that of its workers. */
function timeSweep(jobs: number): Timed {
  const started = performance.now();
  const run = spawnSync(process.execPath, [...SWEEP, "--jobs", String(jobs)], { encoding: "utf8" });
  if (run.status !== 0 || !run.stderr.includes(" 0 did not finish")) throw new Error(`The sweep failed: ${run.stderr}`);
  return { csv: run.stdout, seconds: (performance.now() - started) / 1000 };
}

/** One worker against two. It needs two idle processors. */
export function measureSweep(): Figure[] {
  // In turns, since a machine's speed drifts.
  const rounds = Array.from({ length: ROUNDS }, () => [timeSweep(1), timeSweep(2)]);
  const best = (side: number): Timed => rounds.map((round) => round[side]!).sort((a, b) => a.seconds - b.seconds)[0]!;
  const [one, two] = [best(0), best(1)];
  if (one.csv !== two.csv) throw new Error("Two workers gave other rows than one.");
  return [
    { name: `Sweep of ${POINTS} points, one worker`, value: one.seconds, unit: "s" },
    { name: `Sweep of ${POINTS} points, two workers`, value: two.seconds, unit: "s" },
    { name: "Two workers against one", value: one.seconds / two.seconds, unit: "times", atLeast: TARGET_SPEED_UP },
  ];
}
