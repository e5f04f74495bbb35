import { create } from "zustand";
import { InputError, describeProblem } from "../../design/problems";

export interface Message {
  id: number;
  /** Only `info` goes away by itself. */
  tone: "error" | "notice" | "info";
  title: string;
  details: readonly string[];
  toldAtMs: number;
  /** What the user can do about it. */
  action?: { label: string; run(): void };
}

export const useMessages = create<{ messages: Message[] }>(() => ({ messages: [] }));

const INFO_MS = 6000;
let nextId = 0;

export function dismiss(id: number | undefined): void {
  useMessages.setState(({ messages }) => ({ messages: messages.filter((message) => message.id !== id) }));
}

/** Drops the errors that there has been time to read, unless they offer a remedy. */
export function dismissOldErrors(): void {
  for (const { id, tone, action, toldAtMs } of useMessages.getState().messages)
    if (tone === "error" && !action && performance.now() - toldAtMs > INFO_MS) dismiss(id);
}

/** Returns the message's id. */
export function tell(
  tone: Message["tone"],
  title: string,
  details: readonly string[] = [],
  action?: Message["action"],
): number {
  const id = nextId++;
  useMessages.setState(({ messages }) => ({
    messages: [
      ...messages.filter((message) => message.title !== title).slice(-2),
      { id, tone, title, details, action, toldAtMs: performance.now() },
    ],
  }));
  if (tone === "info") setTimeout(() => dismiss(id), action ? 2 * INFO_MS : INFO_MS);
  return id;
}

export function explain(cause: unknown): string[] {
  return cause instanceof InputError ? cause.problems.map(describeProblem) : [String(cause)];
}

/** Does `work`, and tells of its failure under `title`. */
export async function attempt(title: string, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (cause) {
    tell("error", title, explain(cause).slice(0, 4));
  }
}
