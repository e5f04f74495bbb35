import type { Design } from "../../design/document";
import { readStored, writeStored } from "./webStorage";

/** What a closing tab had not yet got into the database. Only localStorage can be written that late. */
export interface Rescue {
  id: string;
  revision: number;
  /** Missing if the database had it. */
  design?: Design;
  /** Whether the design's files are left out, as those in the database. */
  keepsFiles: boolean;
  jsonDraft?: string;
}

const KEY = "milliwatt.rescue";

export function readRescues(): Rescue[] {
  try {
    return (JSON.parse(readStored("localStorage", KEY) ?? "[]") as Rescue[]).filter(({ id }) => id);
  } catch {
    return [];
  }
}

/** Replaces the rescue of one design, or removes it. False if there is no room. */
export function writeRescue(id: string, rescue: Rescue | undefined): boolean {
  const rescues = [...readRescues().filter((each) => each.id !== id), ...(rescue ? [rescue] : [])];
  return writeStored("localStorage", KEY, rescues.length > 0 ? JSON.stringify(rescues) : undefined);
}
