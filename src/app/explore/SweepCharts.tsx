import type { KeyboardEvent, ReactNode, SVGProps } from "react";
import { formatSetting, plural, scaleFor } from "../../design/format";
import type { Dimension } from "../../design/quantity";
import { describeValue, dimensionOfMetric } from "../../simulation/checks";
import { numberIn, paretoFront, type Objective } from "../../analysis/explore/pareto";
import type { Sweep, SweepRow } from "../../analysis/explore/sweep";
import { ChartGrid } from "../charts/ChartGrid";
import { scaleOf, type Scale } from "../charts/scale";
import { NEUTRAL, nthColour } from "../colours";
import { openPoint } from "./store";

export interface Results {
  sweep: Sweep;
  rows: SweepRow[];
}

interface Line {
  label?: string;
  colour: string;
  rows: SweepRow[];
  isJoined: boolean;
}

const [WIDTH, HEIGHT] = [680, 270];
const BOX = { left: 76, right: WIDTH - 30, top: 22, bottom: HEIGHT - 36 };
const MOST_LEGEND_ENTRIES = 8;

export const shortName = (name: string): string => name.replace(/^parts\./, "");

function describeRow({ axes, metrics }: Sweep, row: SweepRow): string {
  const settings = axes.map(({ name }, axis) => `${shortName(name)} ${row.values[axis]!.text}`);
  const found = metrics.flatMap((metric, at) =>
    row.metrics[at] === undefined ? [] : `${shortName(metric)} ${describeValue(metric, row.metrics[at])}`,
  );
  return [...settings, ...found, row.reason].filter(Boolean).join(", ");
}

/** What makes a shape open its point's design. */
function opener(sweep: Sweep, row: SweepRow): SVGProps<SVGCircleElement & SVGRectElement> {
  const open = (): void => openPoint(sweep, row);
  const onKeyDown = ({ key }: KeyboardEvent): void => void (key === "Enter" && open());
  return {
    role: "button",
    tabIndex: 0,
    "aria-label": describeRow(sweep, row),
    onClick: open,
    onKeyDown,
    children: <title>{describeRow(sweep, row)}</title>,
  };
}

function Frame({ label, titles, children }: { label: string; titles: string[]; children: ReactNode }): ReactNode {
  return (
    <svg className="chart study" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="group" aria-label={label}>
      {children}
      <text x={(BOX.left + BOX.right) / 2} y={HEIGHT - 5} textAnchor="middle">
        {shortName(titles[0]!)}
      </text>
      <text x={8} y={12}>
        {shortName(titles[1]!)}
      </text>
    </svg>
  );
}

/** A hollow point failed a check. */
function Scatter({
  sweep,
  label,
  names,
  lines,
}: {
  sweep: Sweep;
  label: string;
  names: [string, string];
  lines: Line[];
}): ReactNode {
  const axes = names.map((name) => sweep.axes.find((axis) => axis.name === name));
  const dimensions = names.map((name, side): Dimension =>
    axes[side] ? (axes[side].dimension ?? "number") : dimensionOfMetric(name),
  );
  const placeOf = (row: SweepRow): number[] => names.map((name) => numberIn(sweep, row, name) ?? NaN);
  const drawn = lines.map((line) => ({
    ...line,
    rows: line.rows.filter((row) => placeOf(row).every(Number.isFinite)),
  }));
  const places = drawn.flatMap(({ rows }) => rows.map(placeOf));
  if (places.length === 0) return <p className="empty">No point has a finite number for both {names.join(" and ")}.</p>;
  const missing = lines.flatMap(({ rows }) => rows).length - places.length;
  const scale = (side: number, from: number, to: number): Scale => {
    const values = places.map((place) => place[side]!);
    const [least, greatest] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    // Times get ticks that are round in the unit in which they are written.
    const [, worth] = scaleFor(greatest / 3, dimensions[side]!);
    const inner = scaleOf(
      values.map((value) => value / worth),
      axes[side]?.isLogarithmic ?? (least > 0 && greatest > 300 * least),
      from,
      to,
    );
    return {
      ...inner,
      ticks: inner.ticks.map((tick) => tick * worth),
      toPixel: (value) => inner.toPixel(value / worth),
    };
  };
  const [x, y] = [scale(0, BOX.left, BOX.right), scale(1, BOX.bottom, BOX.top)];
  const pixelOf = (row: SweepRow): { cx: number; cy: number } => ({
    cx: x.toPixel(placeOf(row)[0]!),
    cy: y.toPixel(placeOf(row)[1]!),
  });
  return (
    <Frame label={label} titles={names}>
      <ChartGrid x={x} y={y} box={BOX} label={(tick, side) => formatSetting(tick, dimensions[side]!, 3)} />
      {drawn.map(({ label: name, colour, rows, isJoined }, index) => (
        <g key={index} color={colour} data-line={name}>
          {isJoined && <polyline points={rows.map((row) => Object.values(pixelOf(row)).join()).join(" ")} />}
          {rows.map((row) => (
            <circle
              key={row.index}
              {...pixelOf(row)}
              r={3.5}
              className={row.passed ? undefined : "hollow"}
              {...opener(sweep, row)}
            />
          ))}
        </g>
      ))}
      {missing > 0 && (
        <text x={WIDTH - 8} y={HEIGHT - 5} textAnchor="end">
          {plural(missing, "point")} with no finite value: see Table
        </text>
      )}
      <text x={WIDTH - 8} y={12} textAnchor="end">
        {drawn.slice(0, MOST_LEGEND_ENTRIES).map(
          ({ label: name, colour }) =>
            name && (
              <tspan key={name} dx={8}>
                <tspan fill={colour}>●</tspan> {name}
              </tspan>
            ),
        )}
      </text>
    </Frame>
  );
}

/** A metric over the first quantity, with a line for each setting of the others. */
export function LinePlot({ sweep, rows, metric }: Results & { metric: string }): ReactNode {
  const labelOf = (row: SweepRow): string =>
    row.values
      .slice(1)
      .map(({ text }) => text)
      .join(", ");
  const lines = [...new Set(rows.map(labelOf))].map((label, index): Line => {
    const own = rows
      .filter((row) => labelOf(row) === label)
      .sort((a, b) => a.values[0]!.number! - b.values[0]!.number!);
    return { label, colour: nthColour(index + 2), rows: own, isJoined: true };
  });
  return <Scatter sweep={sweep} label="Line plot" names={[sweep.axes[0]!.name, metric]} lines={lines} />;
}

export function ParetoPlot({
  sweep,
  rows,
  objectives: [first, second],
}: Results & { objectives: Objective[] }): ReactNode {
  const front = paretoFront(sweep, rows, first!, second!);
  const lines = [
    { label: "beaten", colour: NEUTRAL, rows: rows.filter((row) => !front.includes(row)), isJoined: false },
    { label: "Pareto front", colour: nthColour(2), rows: front, isJoined: true },
  ];
  return <Scatter sweep={sweep} label="Pareto plot" names={[first!.metric, second!.metric]} lines={lines} />;
}

/** A metric over two quantities: the stronger the colour, the greater. A cross marks a failed check. */
export function HeatMap({ sweep, rows, metric }: Results & { metric: string }): ReactNode {
  const [across, up] = sweep.axes.map(({ values }) => values);
  const [width, height] = [(BOX.right - BOX.left) / across!.length, (BOX.bottom - BOX.top) / up!.length];
  const finite = rows.map((row) => numberIn(sweep, row, metric) ?? NaN).filter(Number.isFinite);
  const [least, greatest] = [
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return (
    <Frame label="Heat map" titles={sweep.axes.map(({ name }) => name)}>
      {rows.map((row) => {
        const [x, y] = [
          BOX.left + across!.indexOf(row.values[0]!) * width,
          BOX.bottom - (up!.indexOf(row.values[1]!) + 1) * height,
        ];
        const value = numberIn(sweep, row, metric);
        const share = value === undefined ? 0 : 8 + 52 * Math.min(1, (value - least) / (greatest - least) || 0);
        const found = row.metrics[sweep.metrics.indexOf(metric)];
        const text = width > 52 && height > 14 && found !== undefined ? describeValue(metric, found) : "";
        return (
          <g key={row.index}>
            <rect
              {...{ x, y, width, height }}
              fill={`color-mix(in srgb, var(--accent) ${value === Infinity ? 70 : share}%, var(--surface))`}
              {...opener(sweep, row)}
            />
            <text className="cell" x={x + width / 2} y={y + height / 2 + 3} textAnchor="middle">
              {!row.passed && "× "}
              {text}
            </text>
          </g>
        );
      })}
      {across!.map(
        ({ text }, at) =>
          at % Math.ceil(64 / width) === 0 && (
            <text key={at} x={BOX.left + (at + 0.5) * width} y={BOX.bottom + 14} textAnchor="middle">
              {text}
            </text>
          ),
      )}
      {up!.map(
        ({ text }, at) =>
          at % Math.ceil(13 / height) === 0 && (
            <text key={at} x={BOX.left - 6} y={BOX.bottom - (at + 0.5) * height + 3} textAnchor="end">
              {text}
            </text>
          ),
      )}
      <text x={WIDTH - 8} y={12} textAnchor="end">
        {finite.length > 0 &&
          `light ${describeValue(metric, least)} … strong ${describeValue(metric, greatest)}; × fails a check`}
      </text>
    </Frame>
  );
}
