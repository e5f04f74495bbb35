import { create } from "zustand";

export interface Message {
  id: number;
  tone: "error" | "info";
  title: string;
  details: readonly string[];
}

export const useMessages = create<{ messages: Message[] }>(() => ({ messages: [] }));

const INFO_MS = 6000;
let nextId = 0;

export function dismiss(id: number): void {
  useMessages.setState(({ messages }) => ({ messages: messages.filter((message) => message.id !== id) }));
}

/** An error stays until it is dismissed. */
export function tell(tone: Message["tone"], title: string, details: readonly string[] = []): void {
  const id = nextId++;
  useMessages.setState(({ messages }) => ({
    messages: [...messages.filter((message) => message.title !== title).slice(-2), { id, tone, title, details }],
  }));
  if (tone === "info") setTimeout(() => dismiss(id), INFO_MS);
}
