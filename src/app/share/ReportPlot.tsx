import type { ReactNode } from "react";
import type { Design } from "../../design/document";
import { formatSetting } from "../../design/format";
import { splitSignal } from "../../simulation/probes";
import { ChartGrid } from "../charts/ChartGrid";
import { scaleOf } from "../charts/scale";
import { lookOf } from "../parts";
import type { TimeAxis } from "../plots/axes";
import type { Lane } from "../plots/lanes";
import { valueRange } from "../plots/Plot";
import { COLUMNS } from "../plots/resample";

const [WIDTH, HEIGHT] = [720, 130];
const BOX = { left: 64, right: WIDTH - 24, top: 8, bottom: HEIGHT - 20 };

/** A lane as vectors, which print sharply. */
export function ReportPlot({ lane, axis, design }: { lane: Lane; axis: TimeAxis; design: Design }): ReactNode {
  const x = { ...scaleOf([0, 1], false, BOX.left, BOX.right), ticks: axis.ticks.map(({ at }) => at) };
  const y = scaleOf(valueRange(lane), lane.isLog, BOX.bottom, BOX.top);
  const outline = (values: Float64Array): string[] =>
    [...values].flatMap((value, column) =>
      Number.isNaN(value) ? [] : `${x.toPixel((column + 0.5) / COLUMNS).toFixed(1)},${y.toPixel(value).toFixed(1)}`,
    );
  const colourOf = (signal: string): string => lookOf(design, splitSignal(signal)[0]).colour;
  const label = (tick: number, side: number): string =>
    side === 0 ? axis.ticks.find(({ at }) => at === tick)!.label : formatSetting(tick, lane.dimension);
  return (
    <figure>
      <figcaption>
        <strong>{lane.title}</strong>
        {lane.channels.map(({ signal }) => (
          <span key={signal}>
            <span style={{ color: colourOf(signal) }}> ■</span> {splitSignal(signal)[0]}
          </span>
        ))}
      </figcaption>
      <svg className="plot" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`${lane.title} over time`}>
        <ChartGrid {...{ x, y, label }} box={BOX} />
        {lane.channels.map(({ signal, min, max, mean }) => (
          <g key={signal} color={colourOf(signal)}>
            <polygon points={[...outline(max), ...outline(min).reverse()].join(" ")} />
            <polyline points={outline(mean).join(" ")} />
          </g>
        ))}
      </svg>
    </figure>
  );
}
