import { fork, type ChildProcess } from "node:child_process";
import { GUARD_LIMITS, VERDICT_DESCRIPTOR, type Verdict } from "./watchdog";

export const STALL_MESSAGE = `The script computed for over ${GUARD_LIMITS.stallSeconds} s of real time without getting on, and was stopped.`;

/** Why a process ended, for when it should not have. */
export interface Death extends Partial<Omit<Verdict, "cause">> {
  cause: Verdict["cause"] | "crash";
  /** The error of a crash. */
  detail?: string;
}

function deathOf(verdictText: string, errorText: string): Death {
  if (verdictText) return JSON.parse(verdictText) as Verdict;
  // V8 ends the process by itself when the heap is full, or one object is too large.
  if (/out of memory|invalid (size|array length|table size)/i.test(errorText)) return { cause: "memory" };
  return { cause: "crash", detail: /^\w*Error\b.*/m.exec(errorText)?.[0] ?? "" };
}

/** Starts a built entry that keeps a `Watchdog`, with its heap capped. */
export function forkGuarded(
  entry: string,
  output: "inherit" | "ignore",
): { child: ChildProcess; death: Promise<Death> } {
  const child = fork(new URL(entry, import.meta.url), {
    execArgv: [`--max-old-space-size=${GUARD_LIMITS.heapMegabytes}`],
    // Scripts can format dates and numbers, and must not depend on the machine.
    env: { ...process.env, TZ: "UTC", LC_ALL: "en_US.UTF-8" },
    serialization: "advanced",
    stdio: ["ignore", output, "pipe", "ipc", "pipe"],
  });
  let [verdictText, errorText] = ["", ""];
  child.stderr!.on("data", (chunk) => (errorText += chunk));
  child.stdio[VERDICT_DESCRIPTOR]!.on("data", (chunk) => (verdictText += chunk));
  const death = new Promise<Death>((resolve) => {
    child.on("error", ({ message }) => resolve({ cause: "crash", detail: message }));
    child.on("close", () => resolve(deathOf(verdictText, errorText)));
  });
  return { child, death };
}
