import { useRef, useState, type CSSProperties, type KeyboardEvent, type MouseEvent, type ReactNode } from "react";
import { formatSetting } from "../../design/format";
import type { Dimension } from "../../design/quantity";
import { ChartGrid } from "../charts/ChartGrid";
import { scaleOf } from "../charts/scale";

export type LutPoint = readonly [input: number, output: number];

interface ChartProps {
  points: LutPoint[];
  dimensions: Dimension[];
  isLog: boolean;
  /** The least and the greatest output that make sense. */
  bounds: LutPoint;
  /** The inputs that the last run used. */
  used?: LutPoint;
  colour?: string;
  /** Further curves, which are only shown. */
  beside: { points: LutPoint[]; colour: string }[];
  onMove(index: number, point: LutPoint): void;
  onAdd(point: LutPoint): void;
}

const [WIDTH, HEIGHT] = [310, 150];
const PLOT = { left: 50, right: WIDTH - 18, top: 10, bottom: HEIGHT - 20 };
const MOST_HANDLES = 60;
const KEY_PIXELS = 3;

/** Points move by dragging or by the arrow keys, and a double click adds one. A drag is one undo step. */
export function LutChart(props: ChartProps): ReactNode {
  const { points: saved, dimensions, isLog, bounds, used, colour, beside, onMove, onAdd } = props;
  const svg = useRef<SVGSVGElement>(null);
  const [held, setHeld] = useState<{ index: number; start: DOMPoint; point: LutPoint }>();
  // The axes follow the saved points, so that they stand still under a drag.
  const all = [saved, ...beside.map((other) => other.points)].flat();
  const x = scaleOf([...all.map(([input]) => input), ...(used ?? [])], isLog, PLOT.left, PLOT.right);
  const y = scaleOf(
    all.map(([, output]) => output),
    false,
    PLOT.bottom,
    PLOT.top,
  );
  const points = held ? saved.with(held.index, held.point) : saved;
  const say = (value: number, axis: number): string => formatSetting(value, dimensions[axis]!);
  const describe = (point: LutPoint): string => point.map(say).join(", ");
  const pixelOf = ({ clientX, clientY }: MouseEvent): DOMPoint =>
    new DOMPoint(clientX, clientY).matrixTransform(svg.current!.getScreenCTM()!.inverse());
  const outputAt = (pixel: number): number => Math.min(bounds[1], Math.max(bounds[0], y.round(y.toValue(pixel))));

  /** A point stays between its neighbours, and a coordinate that hardly moved keeps all its digits. */
  const moved = (index: number, right: number, down: number): LutPoint => {
    const [input, output] = saved[index]!;
    const wanted = x.round(x.toValue(x.toPixel(input) + right));
    const [before, after] = [saved[index - 1]?.[0] ?? -Infinity, saved[index + 1]?.[0] ?? Infinity];
    const fits = wanted > before && wanted < after && (wanted >= 0 || input < 0 || dimensions[0] === "temperature");
    return [
      Math.abs(right) < KEY_PIXELS ? input : fits ? wanted : points[index]![0],
      Math.abs(down) < KEY_PIXELS ? output : outputAt(y.toPixel(output) + down),
    ];
  };
  const press = (event: KeyboardEvent, index: number): void => {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!way) return;
    event.preventDefault();
    onMove(index, moved(index, way[0]! * KEY_PIXELS, way[1]! * KEY_PIXELS));
  };
  const add = (event: MouseEvent): void => {
    const pixel = pixelOf(event);
    if (pixel.x >= PLOT.left && event.target === event.currentTarget)
      onAdd([x.round(x.toValue(pixel.x)), outputAt(pixel.y)]);
  };

  const lineOf = (curve: LutPoint[]): string =>
    curve.map(([input, output]) => `${x.toPixel(input)},${y.toPixel(output)}`).join(" ");
  const [firstY, lastY] = [points[0]!, points.at(-1)!].map(([, output]) => y.toPixel(output));
  return (
    <svg
      ref={svg}
      className="chart"
      style={{ "--accent": colour } as CSSProperties}
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="group"
      aria-label="The LUT as a curve"
      onDoubleClick={add}
    >
      {used && (
        <rect
          className="used"
          x={x.toPixel(used[0]) - 1}
          width={x.toPixel(used[1]) - x.toPixel(used[0]) + 2}
          y={PLOT.top}
          height={PLOT.bottom - PLOT.top}
        />
      )}
      <ChartGrid x={x} y={y} box={PLOT} label={say} />
      <path
        className="beyond"
        d={`M${PLOT.left} ${firstY}H${x.toPixel(points[0]![0])}M${PLOT.right} ${lastY}H${x.toPixel(points.at(-1)![0])}`}
      />
      {beside.map((other, index) => (
        <polyline key={index} className="beside" points={lineOf(other.points)} style={{ stroke: other.colour }} />
      ))}
      <polyline points={lineOf(points)} />
      {points.length <= MOST_HANDLES &&
        points.map((point, index) => (
          <circle
            key={index}
            cx={x.toPixel(point[0])}
            cy={y.toPixel(point[1])}
            r={4}
            tabIndex={0}
            role="button"
            aria-label={`Point ${index + 1}: ${describe(point)}. Arrow keys move it.`}
            onPointerDown={(event) => {
              event.currentTarget.setPointerCapture(event.pointerId);
              setHeld({ index, start: pixelOf(event), point });
            }}
            onPointerMove={(event) => {
              const pixel = pixelOf(event);
              if (held) setHeld({ ...held, point: moved(index, pixel.x - held.start.x, pixel.y - held.start.y) });
            }}
            onPointerUp={() => held && onMove(index, held.point)}
            onLostPointerCapture={() => setHeld(undefined)}
            onKeyDown={(event) => press(event, index)}
          />
        ))}
      {held && (
        <text className="readout" x={PLOT.right} y={PLOT.bottom - 5} textAnchor="end">
          {describe(held.point)}
        </text>
      )}
    </svg>
  );
}
