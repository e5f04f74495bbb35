import type { ReactNode } from "react";
import { ChartGrid } from "../charts/ChartGrid";
import { scaleOf } from "../charts/scale";

interface ChartProps {
  x: ArrayLike<number>;
  /** The band between these is filled. For a plain curve they are the same. */
  low: ArrayLike<number>;
  high: ArrayLike<number>;
  xUnit: string;
  yUnit: string;
}

const [WIDTH, HEIGHT] = [640, 170];
const PLOT = { left: 78, right: WIDTH - 28, top: 10, bottom: HEIGHT - 22 };

export function PreviewChart({ x, low, high, xUnit, yUnit }: ChartProps): ReactNode {
  const rows = Array.from({ length: x.length }, (_, row) => row).filter((row) =>
    Number.isFinite(low[row]! + high[row]!),
  );
  const across = scaleOf(
    rows.map((row) => x[row]!),
    false,
    PLOT.left,
    PLOT.right,
  );
  const up = scaleOf(
    rows.flatMap((row) => [low[row]!, high[row]!]),
    false,
    PLOT.bottom,
    PLOT.top,
  );
  const outline = (values: ArrayLike<number>): string[] =>
    rows.map((row) => `${across.toPixel(x[row]!)},${up.toPixel(values[row]!)}`);
  return (
    <svg className="chart" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label="Preview of the data">
      <ChartGrid x={across} y={up} box={PLOT} label={(tick, axis) => `${tick} ${[xUnit, yUnit][axis]}`} />
      <polygon points={[...outline(high), ...outline(low).reverse()].join(" ")} />
    </svg>
  );
}
