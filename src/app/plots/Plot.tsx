import { useEffect, useLayoutEffect, useRef, type ReactNode } from "react";
import uPlot from "uplot";
import { formatSetting } from "../../design/format";
import { useView } from "../store/view";
import { TIME_STEPS, logTicks, timeLabels } from "./axes";
import type { Lane } from "./lanes";

interface PlotProps {
  lane: Lane;
  colours: string[];
  /** Of the buckets, from the start of the window. */
  times: number[];
  spanSeconds: number;
  isZoomed: boolean;
  hasTimeAxis: boolean;
  onCursor(bucket: number | undefined): void;
  onSelect(fromSeconds: number, toSeconds: number): void;
}

const FONT = '11px "Inter Variable", sans-serif';
/** A log axis cannot show zero, so currents below a nanoampere sit on its floor. */
const LOG_FLOOR_MA = 1e-6;
export const TIME_AXIS_HEIGHT = 22;

/** For each channel its mean, then the maximum and minimum that bound its band. */
function dataOf({ lane, times }: PlotProps): uPlot.AlignedData {
  const shown = (values: Float64Array): (number | null)[] =>
    times.map((_, bucket) => {
      // The last bucket is repeated, so that it is drawn up to its end.
      const value = values[Math.min(bucket, values.length - 1)] ?? null;
      return lane.isLog && value !== null && value < LOG_FLOOR_MA ? null : value;
    });
  return [times, ...lane.channels.flatMap(({ mean, max, min }) => [shown(mean), shown(max), shown(min)])];
}

function valueRange(lane: Lane, min: number | null, max: number | null): [number, number] {
  if (min === null || max === null || !Number.isFinite(min + max)) return [1e-3, 1];
  if (lane.isLog) return [10 ** Math.floor(Math.log10(min) - 0.05), 10 ** Math.ceil(Math.log10(max) + 0.05)];
  const margin = Math.max((max - min) * 0.08, Math.abs(max) * 1e-3) || 1;
  return [min - margin, max + margin];
}

function optionsFor(element: HTMLElement, latest: () => PlotProps): uPlot.Options {
  const { lane, colours, hasTimeAxis } = latest();
  const token = (name: string): string => getComputedStyle(element).getPropertyValue(name);
  const axis: uPlot.Axis = {
    stroke: token("--muted"),
    font: FONT,
    grid: { stroke: token("--grid"), width: 1 },
    ticks: { show: false },
  };
  const paths = lane.dimension === "percent" ? undefined : uPlot.paths.stepped!({ align: 1 });
  const line = { paths, pxAlign: 0, points: { show: false } };
  return {
    width: element.clientWidth,
    height: element.clientHeight,
    padding: [6, 24, hasTimeAxis ? 0 : 6, 0],
    legend: { show: false },
    cursor: {
      y: false,
      points: { show: false },
      sync: { key: "traces", setSeries: false },
      drag: { x: true, y: false, setScale: false },
    },
    scales: {
      x: { time: false, range: () => [0, latest().spanSeconds] },
      y: { distr: lane.isLog ? 3 : 1, range: (_, min, max) => valueRange(lane, min, max) },
    },
    axes: [
      {
        ...axis,
        size: hasTimeAxis ? TIME_AXIS_HEIGHT : 0,
        space: 80,
        incrs: TIME_STEPS,
        values: (_, ticks, __, ___, step) => (hasTimeAxis ? timeLabels(ticks, step, latest().isZoomed ? "+" : "") : []),
      },
      {
        ...axis,
        size: 64,
        space: 13,
        ...(lane.isLog && {
          splits: (plot, _, min, max) => logTicks(min, max, Math.floor(plot.height / 20)),
          filter: (_, ticks) => ticks,
        }),
        values: (_, ticks) => ticks.map((tick) => formatSetting(tick, lane.dimension, 6)),
      },
    ],
    series: [
      {},
      ...colours.flatMap((colour) => [
        { ...line, stroke: colour, width: 1.5 },
        ...[0, 1].map(() => ({ ...line, stroke: `${colour}22`, width: 1 })),
      ]),
    ],
    bands: colours.map((colour, index) => ({ series: [3 * index + 2, 3 * index + 3], fill: `${colour}22` })),
    hooks: {
      setCursor: [({ cursor }) => latest().onCursor(cursor.idx ?? undefined)],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > 3 && plot.cursor.event)
            latest().onSelect(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
}

export function Plot(props: PlotProps): ReactNode {
  const { lane, colours, hasTimeAxis, times } = props;
  const theme = useView((state) => state.theme);
  const element = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const latest = useRef(props);
  useLayoutEffect(() => {
    latest.current = props;
  });

  const structure = [theme, hasTimeAxis, ...colours].join();
  useEffect(() => {
    const host = element.current!;
    const created = new uPlot(
      optionsFor(host, () => latest.current),
      dataOf(latest.current),
      host,
    );
    const observer = new ResizeObserver(() => created.setSize({ width: host.clientWidth, height: host.clientHeight }));
    observer.observe(host);
    plot.current = created;
    return () => {
      observer.disconnect();
      created.destroy();
    };
  }, [structure]);
  useEffect(() => plot.current!.setData(dataOf(latest.current)), [lane, times]);

  return <div className="plot" ref={element} role="img" aria-label={`${lane.title} over time`} />;
}
