import { createLucideIcon, type LucideIcon } from "lucide-react";

/** A circuit symbol, drawn like the other icons on their grid of 24. */
export function symbol(name: string, path: string): LucideIcon {
  return createLucideIcon({ name, size: 24, node: [["path", { d: path, key: name }]] });
}
