import { memo, type ReactNode } from "react";
import { formatSetting } from "../../design/format";
import type { Channel } from "../../simulation/recorder";
import { logTicks, roundTicks, type TimeAxis } from "./axes";
import type { Lane } from "./lanes";
import { COLUMNS } from "./resample";
import { token, useDrawing, type Sheet } from "./useDrawing";

interface PlotProps {
  lane: Lane;
  /** Of the channels, joined by spaces. */
  colours: string;
  axis: TimeAxis;
}

/** Where the axes begin and end, from the edges of a plot. The style sheet has the same figures for time. */
const GUTTER = { left: 60, right: 24, ends: 6 };
/** A log axis cannot show zero, so currents below a nanoampere sit on its floor. */
const LOG_FLOOR_MA = 1e-6;
/** The least distance between two labels of values. */
const TICK_PIXELS = { linear: 13, log: 19 };
/** A line that moves by less than this share of a pixel is drawn level, which spares most of its points. */
const LEVEL_PIXELS = 0.2;

export function valueRange({ channels, ghosts, isLog }: Lane): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (const values of [
    ...channels.flatMap((each) => [each.min, each.max, each.mean]),
    ...ghosts.map((each) => each.mean),
  ]) {
    for (let column = 0; column < values.length; column++) {
      const value = values[column]!;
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

/** The part of a sheet inside the axes. */
interface Area {
  context: CanvasRenderingContext2D;
  left: number;
  width: number;
  yOf(value: number): number;
  /** Of a log axis: the height at which zero lies. */
  floor?: number;
}

/** A bar for each pixel, from the minimum to the maximum in it. A lone spike is drawn solid, so that it shows. */
function drawBand({ context, left, width, yOf }: Area, { min, max }: Channel, colour: string): void {
  const pixels = Math.min(COLUMNS, width);
  const [tops, bottoms] = [new Float64Array(pixels).fill(Infinity), new Float64Array(pixels).fill(-Infinity)];
  for (let column = 0; column < COLUMNS; column++) {
    if (Number.isNaN(min[column])) continue;
    const pixel = Math.floor((column * pixels) / COLUMNS);
    tops[pixel] = Math.min(tops[pixel]!, Math.round(yOf(max[column]!)));
    bottoms[pixel] = Math.max(bottoms[pixel]!, Math.round(yOf(min[column]!)));
  }
  const edge = (pixel: number): number => Math.round(left + (pixel * width) / pixels);
  const isTall = (pixel: number): boolean => bottoms[pixel]! - tops[pixel]! > 2;
  context.fillStyle = colour;
  for (let pixel = 0, next = 1; pixel < pixels; pixel = next++) {
    while (tops[next] === tops[pixel] && bottoms[next] === bottoms[pixel]) next++;
    if (!(bottoms[pixel]! > tops[pixel]!)) continue;
    const [x, barWidth] = [edge(pixel), edge(next) - edge(pixel)];
    context.globalAlpha = next - pixel < 3 && !isTall(pixel - 2) && !isTall(next + 1) ? 0.8 : 0.13;
    context.fillRect(x, tops[pixel]!, barWidth, bottoms[pixel]! - tops[pixel]!);
    context.globalAlpha = 0.45;
    context.fillRect(x, tops[pixel]!, barWidth, 1);
  }
  context.globalAlpha = 1;
}

/** Each value holds for its column. NaN leaves a gap. No line joins the floor: a switched load would fill the plot. */
function drawLine({ context, left, width, yOf, floor }: Area, values: Float64Array, colour: string): void {
  Object.assign(context, { strokeStyle: colour, lineWidth: 1.5, lineJoin: "bevel" });
  context.beginPath();
  let level = NaN;
  for (let column = 0; column <= COLUMNS; column++) {
    const y = column < COLUMNS ? yOf(values[column]!) : NaN;
    if (Math.abs(y - level) < LEVEL_PIXELS) continue;
    const x = left + (column * width) / COLUMNS;
    if (!Number.isNaN(level)) context.lineTo(x, level);
    if (!Number.isNaN(y)) context[Number.isNaN(level) || level === floor || y === floor ? "moveTo" : "lineTo"](x, y);
    level = y;
  }
  context.stroke();
}

function draw({ context, width: sheetWidth, height: sheetHeight }: Sheet, { lane, colours, axis }: PlotProps): void {
  const { left, right, ends } = GUTTER;
  const [width, height] = [sheetWidth - left - right, sheetHeight - 2 * ends];
  if (width <= 0 || height <= 0) return;
  const [low, high] = valueRange(lane);
  const { isLog } = lane;
  const perUnit = height / (isLog ? Math.log(high / low) : high - low);
  const yOf = (value: number): number =>
    ends + height - perUnit * (isLog ? Math.log(Math.max(value, low) / low) : value - low);
  const ticks = isLog
    ? logTicks(low, high, Math.floor(sheetHeight / TICK_PIXELS.log))
    : roundTicks(low, high, TICK_PIXELS.linear / perUnit);

  context.fillStyle = token("--grid");
  for (const { at } of axis.ticks) context.fillRect(Math.round(left + at * width), ends, 1, height);
  for (const tick of ticks) context.fillRect(left, Math.round(yOf(tick)), width, 1);
  Object.assign(context, { fillStyle: token("--muted"), textAlign: "right" });
  for (const tick of ticks) context.fillText(formatSetting(tick, lane.dimension, 5), left - 5, Math.round(yOf(tick)));

  const area = { context, left, width, yOf, floor: isLog ? yOf(0) : undefined };
  const own = colours.split(" ");
  lane.channels.forEach((channel, index) => drawBand(area, channel, own[index]!));
  lane.ghosts.forEach(({ mean }, index) => drawLine(area, mean, `${own[index]}55`));
  lane.channels.forEach(({ mean }, index) => drawLine(area, mean, own[index]!));
}

export const Plot = memo(function Plot(props: PlotProps): ReactNode {
  const canvas = useDrawing((sheet) => draw(sheet, props));
  return (
    <div className="plot" role="img" aria-label={`${props.lane.title} over time`}>
      <canvas ref={canvas} />
    </div>
  );
});
