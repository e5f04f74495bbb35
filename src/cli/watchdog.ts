import { Worker } from "node:worker_threads";

export const GUARD_LIMITS = {
  /** Of processor time, so that a busy machine stops no honest script. */
  stallSeconds: 5,
  /** Beyond what the process held when the run began. It counts typed arrays, which the heap's cap does not. */
  memoryMegabytes: 400,
  heapMegabytes: 768,
} as const;

/** What the watchdog writes to `VERDICT_DESCRIPTOR`, as JSON, before it kills its process. */
export interface Verdict {
  cause: "stall" | "memory";
  place: number;
  script: number;
}

export const VERDICT_DESCRIPTOR = 4;

/** The last of the cells, which are the scripts' `whereabouts`. */
export const HEARTBEAT = 2;

// As text, so that the thread starts without loading the simulator.
const WATCH = `
  const { cells, mostBytes } = require("node:worker_threads").workerData;
  const parent = process.ppid;
  const usedSeconds = () => Object.values(process.cpuUsage()).reduce((sum, micros) => sum + micros / 1e6, 0);
  let beat, beatSeconds;
  setInterval(() => {
    const now = Atomics.load(cells, ${HEARTBEAT});
    if (now !== beat) [beat, beatSeconds] = [now, usedSeconds()];
    const isStalled = usedSeconds() - beatSeconds > ${GUARD_LIMITS.stallSeconds};
    const cause = process.memoryUsage.rss() > mostBytes ? "memory" : isStalled && "stall";
    if (!cause && process.ppid === parent) return;
    try {
      require("node:fs").writeSync(${VERDICT_DESCRIPTOR}, JSON.stringify({ cause, place: cells[0], script: cells[1] }));
    } finally {
      process.kill(process.pid, "SIGKILL");
    }
  }, 20);
`;

/** Starts a thread that kills this process if it grows too large, or if the heartbeat in the returned cells stops. */
export function startWatchdog(): Int32Array {
  const cells = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
  const mostBytes = process.memoryUsage.rss() + GUARD_LIMITS.memoryMegabytes * 1e6;
  new Worker(WATCH, { eval: true, workerData: { cells, mostBytes } }).unref();
  return cells;
}
