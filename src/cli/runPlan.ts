import { fork } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { InputError } from "../design/problems";
import type { CompiledScript } from "../firmware/script/compiled";
import { blankSummary, type Plan } from "../simulation/prepare";
import { endOf, type End } from "../simulation/simulation";
import type { Summary } from "../simulation/summary";
import type { Order, Report } from "./guardedRun";
import { simulate, type TraceJob } from "./simulate";
import { GUARD_LIMITS, VERDICT_DESCRIPTOR, type Verdict } from "./watchdog";

const GUARDED_RUN = "./guardedRun.js";

const CAUSES = {
  stall: `The script computed for over ${GUARD_LIMITS.stallSeconds} s of real time without getting on, and was stopped.`,
  memory: `The script took more than ${GUARD_LIMITS.memoryMegabytes} MB of memory, and was stopped.`,
};

function faultOf(verdictText: string, errorText: string, compiled: readonly CompiledScript[]): End {
  if (verdictText) {
    const { cause, place, script } = JSON.parse(verdictText) as Verdict;
    const { file, lines } = compiled[script]!;
    return endOf("fault", CAUSES[cause], { file, line: lines[place] });
  }
  // V8 ends the process by itself when the heap is full, or one object is too large.
  if (/out of memory|invalid (size|array length|table size)/i.test(errorText)) return endOf("fault", CAUSES.memory);
  return endOf("fault", `The process that ran the scripts died. ${/^\w*Error\b.*/m.exec(errorText)?.[0] ?? ""}`.trim());
}

async function runGuarded(order: Order, onProgress: (seconds: number) => void): Promise<Summary> {
  const child = fork(new URL(GUARDED_RUN, import.meta.url), {
    execArgv: [`--max-old-space-size=${GUARD_LIMITS.heapMegabytes}`],
    // Scripts can format dates and numbers, and must not depend on the machine.
    env: { ...process.env, TZ: "UTC", LC_ALL: "en_US.UTF-8" },
    serialization: "advanced",
    // A trace may go to standard output.
    stdio: ["ignore", "inherit", "pipe", "ipc", "pipe"],
  });
  const cleanUp = (): void => {
    child.kill("SIGKILL");
    for (const { path } of order.jobs) rmSync(`${path}.${child.pid}.partial`, { force: true });
  };
  process.once("exit", cleanUp);
  let [verdictText, errorText] = ["", ""];
  let last: Report | undefined;
  let summary: Summary | undefined;
  child.stderr!.on("data", (chunk) => (errorText += chunk));
  child.stdio[VERDICT_DESCRIPTOR]!.on("data", (chunk) => (verdictText += chunk));
  child.on("message", (report: Report) => {
    last = report;
    if (report.kind === "progress") onProgress(report.seconds);
    if (report.kind !== "refused") summary = report.summary ?? summary;
  });
  // If this fails the child has died, which is reported below.
  child.send(order, () => undefined);
  await once(child, "close");
  process.off("exit", cleanUp);
  if (last?.kind === "refused") throw new InputError(last.problems);
  if (last?.kind === "done") return last.summary;

  cleanUp();
  const soFar = summary ?? blankSummary(order.plan);
  const { reason, message } = faultOf(verdictText, errorText, order.compiled);
  // What was true before the fault says nothing about the whole run.
  const checks = soFar.checks.map((check, index) =>
    index < order.plan.checks.length ? { ...check, passed: false } : check,
  );
  return { ...soFar, end: { time_s: soFar.end.time_s, reason, message }, checks };
}

/**
 * Runs any plan to its end. One with scripts gets a process of its own, with capped memory and a watchdog; if that has
 * to be killed, the result is the last summary that it sent, ended as a `fault`. Calls may run side by side.
 */
export function runPlan(
  { scripts, ...plan }: Plan,
  jobs: readonly TraceJob[] = [],
  onProgress: (seconds: number) => void = () => undefined,
): Promise<Summary> {
  return scripts
    ? runGuarded({ plan, compiled: scripts.compiled, jobs }, onProgress)
    : simulate(plan, jobs, onProgress);
}
