import { YEAR_SECONDS } from "./quantity";

/** Past these, input is refused at once. docs/design-file.md and docs/data-files.md list them. */
export const LIMITS = {
  nesting: 64,
  parts: 5000,
  lutPoints: 100_000,
  registerBytes: 64 * 1024 ** 2,
  /** A JavaScript string ends at 536 million characters. */
  dataFileBytes: 400e6,
  /** The JSON in a share link. */
  linkBytes: 20e6,
  tableColumns: 10_000,
  /** Lines times columns. A cell takes up to 8 bytes. */
  tableCells: 120e6,
  sweepPoints: 100_000,
  longestSeconds: 1000 * YEAR_SECONDS,
  /** The kernel's tick. */
  shortestSeconds: 1e-12,
  /** Keeps products of quantities far from overflow. */
  magnitude: 1e15,
} as const;
