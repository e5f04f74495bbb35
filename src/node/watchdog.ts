import { Worker } from "node:worker_threads";

export const GUARD_LIMITS = {
  /** Of processor time, so that a busy machine stops no honest script. */
  stallSeconds: 5,
  /** Beyond what the process held when the run began. It counts typed arrays, which the heap's cap does not. */
  memoryMegabytes: 400,
  /** For reading a design and its data files in a worker of a pool. */
  readingMegabytes: 1500,
  heapMegabytes: 768,
} as const;

/** What the watchdog writes to `VERDICT_DESCRIPTOR`, as JSON, before it kills its process. */
export interface Verdict {
  cause: "stall" | "memory" | "time";
  place: number;
  script: number;
}

export const VERDICT_DESCRIPTOR = 4;

export interface Allowance {
  /** Beyond what the process holds now. */
  megabytes: number;
  /** Of processor time from now. */
  seconds?: number;
  needsHeartbeat?: boolean;
}

/** The last of the cells, which are the scripts' `whereabouts`. */
const HEARTBEAT = 2;

// As text, so that the thread starts without loading the simulator.
const WATCH = `
  const { cells, limits } = require("node:worker_threads").workerData;
  const parent = process.ppid;
  let beat, beatSeconds;
  setInterval(() => {
    const used = Object.values(process.cpuUsage()).reduce((sum, micros) => sum + micros / 1e6, 0);
    const now = Atomics.load(cells, ${HEARTBEAT});
    const [mostBytes, lastSecond, stallSeconds] = limits;
    if (now !== beat || stallSeconds === Infinity) [beat, beatSeconds] = [now, used];
    const cause =
      (process.memoryUsage.rss() > mostBytes && "memory") ||
      (used - beatSeconds > stallSeconds && "stall") ||
      (used > lastSecond && "time");
    if (!cause && process.ppid === parent) return;
    try {
      require("node:fs").writeSync(${VERDICT_DESCRIPTOR}, JSON.stringify({ cause, place: cells[0], script: cells[1] }));
    } finally {
      process.kill(process.pid, "SIGKILL");
    }
  }, 20);
`;

/** A thread that kills this process if it goes past its allowance, or outlives its parent. */
export class Watchdog {
  readonly cells = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
  private readonly limits = new Float64Array(new SharedArrayBuffer(3 * Float64Array.BYTES_PER_ELEMENT));

  constructor() {
    this.rest();
    new Worker(WATCH, { eval: true, workerData: { cells: this.cells, limits: this.limits } }).unref();
  }

  allow({ megabytes, seconds = Infinity, needsHeartbeat }: Allowance): void {
    const { user, system } = process.cpuUsage();
    this.beat();
    this.limits.set([
      process.memoryUsage.rss() + megabytes * 1e6,
      (user + system) / 1e6 + seconds,
      needsHeartbeat ? GUARD_LIMITS.stallSeconds : Infinity,
    ]);
  }

  rest(): void {
    this.limits.fill(Infinity);
  }

  beat(): void {
    Atomics.add(this.cells, HEARTBEAT, 1);
  }
}
