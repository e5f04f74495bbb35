import type { ReactNode } from "react";
import { formatAddress, formatSetting } from "../../design/format";
import type { Transaction } from "../../worker/transactions";
import { toHex } from "../memory-map/HexView";

/** A level, a value on a bus, or nothing where a bus carries no meaning. */
type Level = boolean | string | undefined;

const EDGES = [96, 160, 330, 450];
const ROW = 18;
const HIGH = 12;

export function dataOf({ data, size }: Transaction, count: number): string {
  return toHex(data.subarray(0, count)) + (size > count ? " …" : "");
}

/** MESSY's sensor interface before, during and after a transaction. Its `flag_wr` is true for a read. */
function signalsOf(transaction: Transaction): [string, Level[]][] {
  const { kind, offset, size, states } = transaction;
  const during = (level: Level): Level[] => [undefined, level, undefined];
  const data = dataOf(transaction, 4);
  return [
    ["enable", [true, true, true]],
    ["address", during(formatAddress(offset, 2))],
    ["data_in", during(kind === "write" ? data : undefined)],
    ["req_size", during(String(size))],
    ["flag_wr", [false, kind === "read", false]],
    ["ready", [false, true, false]],
    ["data_out", [undefined, undefined, kind === "read" ? data : undefined]],
    ["go", [false, false, true]],
    ["power_signal", [states.before, states.during, states.after]],
  ];
}

function Trace({ levels }: { levels: Level[] }): ReactNode {
  if (typeof levels[0] === "boolean") {
    const path = levels.map((level, at) => `${at === 0 ? `M${EDGES[0]} ` : "V"}${level ? 0 : HIGH}H${EDGES[at + 1]}`);
    return <path d={path.join("")} />;
  }
  return levels.map((level, at) => {
    const [left, right] = [EDGES[at]!, EDGES[at + 1]!];
    if (level === undefined) return <path key={at} className="unused" d={`M${left} ${HIGH / 2}H${right}`} />;
    return (
      <g key={at}>
        <path
          className="value"
          d={`M${left} ${HIGH / 2}l3 ${-HIGH / 2}H${right - 3}l3 ${HIGH / 2}l-3 ${HIGH / 2}H${left + 3}Z`}
        />
        <text x={(left + right) / 2} y={HIGH / 2} textAnchor="middle">
          {level}
        </text>
      </g>
    );
  });
}

export function Waveform({ transaction }: { transaction: Transaction }): ReactNode {
  const signals = signalsOf(transaction);
  const height = (signals.length + 1) * ROW;
  return (
    <svg className="waveform" width={EDGES.at(-1)} height={height} role="img" aria-label="The sensor's signals">
      <path className="edge" d={`M${EDGES[1]} 0V${height}M${EDGES[2]} 0V${height}`} />
      <text x={(EDGES[1]! + EDGES[2]!) / 2} y={ROW / 2 - 2} textAnchor="middle">
        ← {formatSetting(transaction.durationSeconds, "time")} →
      </text>
      {signals.map(([name, levels], index) => (
        <g key={name} transform={`translate(0 ${(index + 1) * ROW})`} data-signal={name} data-levels={levels.join("|")}>
          <text y={HIGH / 2}>{name}</text>
          <Trace levels={levels} />
        </g>
      ))}
    </svg>
  );
}
