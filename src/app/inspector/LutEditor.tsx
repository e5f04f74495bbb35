import type { ReactNode } from "react";
import { listAt, setIn, type Json, type Path } from "../../design/json";
import { parseQuantity } from "../../design/quantity";
import { edit } from "../store/design";
import { AddButton, ProblemsAt, RemoveButton, ValueInput, fieldOf, useValue } from "./inputs";

/** More points than this are for a file, not for a form. */
const SHOWN_POINTS = 200;

function Curve({ points }: { points: [number, number][] }): ReactNode {
  if (points.length < 2) return null;
  const first = points[0]![0];
  const isLog = first > 0 && points.at(-1)![0] / first > 100;
  const fit = (values: number[], from: number, to: number): number[] => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => from + (to - from) * (high > low ? (value - low) / (high - low) : 0.5));
  };
  const xs = fit(
    points.map(([x]) => (isLog ? Math.log(Math.max(x, first)) : x)),
    6,
    274,
  );
  const ys = fit(
    points.map(([, y]) => y),
    58,
    6,
  );
  return (
    <svg className="curve" viewBox="0 0 280 64" role="img" aria-label="The LUT as a curve">
      <polyline points={xs.map((x, index) => `${x},${ys[index]}`).join(" ")} />
      {isLog && (
        <text x="274" y="58" textAnchor="end">
          log input
        </text>
      )}
    </svg>
  );
}

export function LutEditor({ path }: { path: Path }): ReactNode {
  const lut = useValue(path);
  const keys = fieldOf(path).keys ?? [];
  const columns = keys.map((key) => listAt(lut, [key]));
  const total = Math.max(0, ...columns.map((column) => column.length));
  const rows = Array.from({ length: Math.min(total, SHOWN_POINTS) }, (_, index) => index);
  const numberAt = (column: number, row: number): number =>
    parseQuantity(columns[column]![row], fieldOf([...path, keys[column]!, 0]).dimension ?? "number").value ?? NaN;
  const points = rows
    .map((row): [number, number] => [numberAt(0, row), numberAt(1, row)])
    .filter((point) => point.every(Number.isFinite));
  const change = (apply: (values: Json[], column: number) => Json[]): void =>
    edit((design) =>
      keys.reduce((result, key, column) => setIn(result, [...path, key], apply(columns[column]!, column)), design),
    );
  return (
    <>
      <Curve points={points} />
      <div className="grid lut">
        {keys.map((key) => (
          <span key={key}>{fieldOf([...path, key]).title}</span>
        ))}
        <span />
        {rows.map((row) => (
          <div key={row}>
            {keys.map((key) => (
              <ValueInput key={key} path={[...path, key, row]} label={`${key} ${row + 1}`} />
            ))}
            <RemoveButton
              label={`Remove point ${row + 1}`}
              onClick={() => change((values) => values.toSpliced(row, 1))}
            />
          </div>
        ))}
      </div>
      {total > rows.length && <p className="muted">{total - rows.length} further points are not shown.</p>}
      <AddButton
        label="Add point"
        onClick={() =>
          change((values, column) => [...values, column === 0 ? (points.at(-1)?.[0] ?? 0) + 1 : (values.at(-1) ?? 1)])
        }
      />
      <ProblemsAt path={path} />
    </>
  );
}
