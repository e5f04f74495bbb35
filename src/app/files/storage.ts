import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import { create } from "zustand";
import { asDesign, type Design } from "../../design/document";
import { textAt } from "../../design/json";
import type { Problem } from "../../design/problems";
import { replaceDesign, useDesign } from "../store/design";
import { tell } from "../store/messages";

export interface Entry {
  id: string;
  name: string;
  savedAt: number;
  /** Counts saves, so that a tab can tell that another one has saved since. */
  revision: number;
}

/** Entries lie apart from their designs, so that listing them reads no data files. */
interface Schema extends DBSchema {
  entries: { key: string; value: Entry };
  designs: { key: string; value: Design };
}

/** The designs kept in this browser, latest first. */
export const useLibrary = create<{ entries: Entry[] }>(() => ({ entries: [] }));

let database: Promise<IDBPDatabase<Schema>> | undefined;
/** Where the open design is kept. */
let slot = newSlot();

function newSlot(): { id: string; revision: number } {
  return { id: crypto.getRandomValues(new Uint32Array(3)).join("-"), revision: 0 };
}

function connect(): Promise<IDBPDatabase<Schema>> {
  return (database ??= openDB<Schema>("milliwatt", 1, {
    upgrade(created) {
      created.createObjectStore("entries", { keyPath: "id" });
      created.createObjectStore("designs");
    },
  }));
}

async function list(): Promise<Entry[]> {
  const entries = (await (await connect()).getAll("entries")).sort((a, b) => b.savedAt - a.savedAt);
  useLibrary.setState({ entries });
  return entries;
}

async function keep(design: Design): Promise<void> {
  const target = slot;
  try {
    const transaction = (await connect()).transaction(["entries", "designs"], "readwrite");
    const stored = await transaction.objectStore("entries").get(target.id);
    if (stored && stored.revision !== target.revision) {
      Object.assign(target, newSlot());
      tell("info", "Another tab changed this design, so this tab now keeps its own copy.");
    }
    const entry = {
      id: target.id,
      name: textAt(design, ["name"]) ?? "Untitled",
      savedAt: Date.now(),
      revision: ++target.revision,
    };
    await Promise.all([
      transaction.objectStore("entries").put(entry),
      transaction.objectStore("designs").put(design, entry.id),
      transaction.done,
    ]);
    await list();
  } catch (cause) {
    tell("error", "The browser could not keep this design. Save it as JSON before you close the tab.", [String(cause)]);
  }
}

/** The design that was open stays in the library. An example or a blank design joins it only once it is edited. */
export function openNew(design: Design, notes: Problem[] = [], keepAtOnce = false): void {
  slot = newSlot();
  replaceDesign(design, notes);
  if (keepAtOnce) void keep(useDesign.getState().design);
}

/** False if it could not be opened. */
export async function openKept(id: string): Promise<boolean> {
  try {
    const transaction = (await connect()).transaction(["entries", "designs"]);
    const [entry, design] = await Promise.all([
      transaction.objectStore("entries").get(id),
      transaction.objectStore("designs").get(id),
    ]);
    replaceDesign(asDesign(design ?? null));
    slot = { id, revision: entry!.revision };
    return true;
  } catch (cause) {
    tell("error", "A design kept in this browser could not be opened.", [String(cause)]);
    return false;
  }
}

/** Opens the design that was saved last. False if there is none. */
export async function openLatest(): Promise<boolean> {
  const [latest] = await list().catch(() => []);
  return latest !== undefined && openKept(latest.id);
}

useDesign.subscribe(
  (now, before) => now.sessionId === before.sessionId && now.design !== before.design && void keep(now.design),
);
