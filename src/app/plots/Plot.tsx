import { memo, useEffect, useLayoutEffect, useRef, type ReactNode } from "react";
import uPlot from "uplot";
import { formatSetting } from "../../design/format";
import { useView } from "../store/view";
import { logTicks, type TimeAxis } from "./axes";
import type { Lane } from "./lanes";
import { COLUMNS } from "./resample";

interface PlotProps {
  lane: Lane;
  /** Of the channels, joined by spaces. */
  colours: string;
  axis: TimeAxis;
}

export const FONT = '11px "Inter Variable", sans-serif';
/** Where the time axis begins and ends, from the edges of a plot. The style sheet has the same figures. */
const GUTTER = { left: 60, right: 24 };
/** A log axis cannot show zero, so currents below a nanoampere sit on its floor. */
const LOG_FLOOR_MA = 1e-6;
const PLACES = Array.from({ length: COLUMNS + 1 }, (_, column) => column / COLUMNS);

export function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name);
}

export function valueRange({ channels, ghosts, isLog }: Lane): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (const values of [
    ...channels.flatMap((each) => [each.min, each.max, each.mean]),
    ...ghosts.map((each) => each.mean),
  ]) {
    for (const value of values) {
      if (isLog && value < LOG_FLOOR_MA) continue;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  if (min > max) return isLog ? [1e-3, 1] : [0, 1];
  if (isLog) return [10 ** Math.floor(Math.log10(min) - 0.05), 10 ** Math.ceil(Math.log10(max) + 0.05)];
  const margin = Math.max((max - min) * 0.08, Math.abs(max) * 1e-3) || 1;
  return [min - margin, max + margin];
}

/** For each channel the previous run's mean, and then its own. */
function dataOf(lane: Lane, floor: number): uPlot.AlignedData {
  const shown = (values: Float64Array | undefined): (number | null)[] =>
    PLACES.map((_, column) => {
      // The last column is repeated, so that it is drawn up to its end.
      const value = values?.[Math.min(column, COLUMNS - 1)] ?? NaN;
      return Number.isNaN(value) ? null : Math.max(value, floor);
    });
  const { channels, ghosts } = lane;
  return [PLACES, ...channels.map((_, at) => shown(ghosts[at]?.mean)), ...channels.map(({ mean }) => shown(mean))];
}

/** A bar for each pixel, from the minimum to the maximum in it. A lone spike is drawn solid, so that it shows. */
function drawBands(plot: uPlot, lane: Lane, colours: string[], floor: number): void {
  const { ctx, bbox } = plot;
  const pixels = Math.min(COLUMNS, Math.floor(bbox.width));
  const heightOf = (value: number): number => Math.round(plot.valToPos(Math.max(value, floor), "y", true));
  for (const [index, { min, max }] of lane.channels.entries()) {
    const [tops, bottoms] = [new Float64Array(pixels).fill(Infinity), new Float64Array(pixels).fill(-Infinity)];
    for (let column = 0; column < COLUMNS; column++) {
      if (Number.isNaN(min[column])) continue;
      const pixel = Math.floor((column * pixels) / COLUMNS);
      tops[pixel] = Math.min(tops[pixel]!, heightOf(max[column]!));
      bottoms[pixel] = Math.max(bottoms[pixel]!, heightOf(min[column]!));
    }
    const edge = (pixel: number): number => Math.round(bbox.left + (pixel * bbox.width) / pixels);
    const isTall = (pixel: number): boolean => bottoms[pixel]! - tops[pixel]! > 2;
    ctx.fillStyle = colours[index]!;
    for (let pixel = 0, next = 1; pixel < pixels; pixel = next++) {
      while (tops[next] === tops[pixel] && bottoms[next] === bottoms[pixel]) next++;
      if (!(bottoms[pixel]! > tops[pixel]!)) continue;
      const [left, width] = [edge(pixel), edge(next) - edge(pixel)];
      ctx.globalAlpha = next - pixel < 3 && !isTall(pixel - 2) && !isTall(next + 1) ? 0.8 : 0.13;
      ctx.fillRect(left, tops[pixel]!, width, bottoms[pixel]! - tops[pixel]!);
      ctx.globalAlpha = 0.45;
      ctx.fillRect(left, tops[pixel]!, width, 1);
    }
  }
  ctx.globalAlpha = 1;
}

interface Shown extends PlotProps {
  range: [number, number];
}

function optionsFor(element: HTMLElement, latest: () => Shown): uPlot.Options {
  const { lane } = latest();
  const colours = latest().colours.split(" ");
  const axis: uPlot.Axis = {
    stroke: token("--muted"),
    font: FONT,
    grid: { stroke: token("--grid"), width: 1 },
    ticks: { show: false },
  };
  const line = {
    paths: lane.dimension === "percent" ? undefined : uPlot.paths.stepped!({ align: 1 }),
    pxAlign: 0,
    points: { show: false },
  };
  return {
    width: element.clientWidth,
    height: element.clientHeight,
    padding: [6, GUTTER.right, 6, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: [0, 1] }, y: { distr: lane.isLog ? 3 : 1, range: () => latest().range } },
    axes: [
      { ...axis, size: 0, splits: () => latest().axis.ticks.map(({ at }) => at), values: () => [] },
      {
        ...axis,
        size: GUTTER.left,
        space: 13,
        ...(lane.isLog && {
          splits: (plot, _, min, max) => logTicks(min, max, Math.floor(plot.height / 19)),
          filter: (_, ticks) => ticks,
        }),
        values: (_, ticks) => ticks.map((tick) => formatSetting(tick, lane.dimension, 5)),
      },
    ],
    series: [
      {},
      ...colours.map((colour) => ({ ...line, stroke: `${colour}55`, width: 1.5 })),
      ...colours.map((colour) => ({ ...line, stroke: colour, width: 1.5 })),
    ],
    hooks: { drawAxes: [(plot) => drawBands(plot, latest().lane, colours, latest().range[0])] },
  };
}

export const Plot = memo(function Plot({ lane, colours, axis }: PlotProps): ReactNode {
  const theme = useView((state) => state.theme);
  const element = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const latest = useRef<Shown>(undefined);
  useLayoutEffect(() => {
    latest.current = { lane, colours, axis, range: valueRange(lane) };
  }, [lane, colours, axis]);
  useEffect(() => {
    const host = element.current!;
    const created = new uPlot(
      optionsFor(host, () => latest.current!),
      undefined,
      host,
    );
    const observer = new ResizeObserver(() => {
      const [width, height] = [host.clientWidth, host.clientHeight];
      if (width !== created.width || height !== created.height) created.setSize({ width, height });
    });
    observer.observe(host);
    plot.current = created;
    return () => {
      observer.disconnect();
      created.destroy();
    };
  }, [theme, colours, lane.isLog]);
  useEffect(() => plot.current!.setData(dataOf(lane, latest.current!.range[0])), [theme, colours, lane]);

  return <div className="plot" ref={element} role="img" aria-label={`${lane.title} over time`} />;
});
