import type { ReactNode } from "react";
import { formatAddress } from "../../design/format";

const ROW_BYTES = 16;

export function toHex(bytes: Iterable<number>, separator = " "): string {
  return [...bytes].map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(separator);
}

interface HexProps {
  address: number;
  bytes: Uint8Array;
  /** Addresses to pick out. */
  marked?: { from: number; size: number };
}

export function HexView({ address, bytes, marked }: HexProps): ReactNode {
  const isMarked = (at: number): boolean => marked !== undefined && at >= marked.from && at < marked.from + marked.size;
  return (
    <div className="hex mono" role="group" aria-label="Register contents">
      {Array.from({ length: Math.ceil(bytes.length / ROW_BYTES) }, (_, row) => row * ROW_BYTES).map((start) => (
        <div key={start}>
          <span className="muted">{formatAddress(address + start)} </span>
          {[...bytes.subarray(start, start + ROW_BYTES)].map((byte, index) => (
            <span
              key={index}
              className={isMarked(address + start + index) ? "marked" : byte === 0 ? "muted" : undefined}
            >
              {toHex([byte])}{" "}
            </span>
          ))}
        </div>
      ))}
    </div>
  );
}
