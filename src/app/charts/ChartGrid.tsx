import type { ReactNode } from "react";
import type { Scale } from "./scale";

interface GridProps {
  x: Scale;
  y: Scale;
  box: { left: number; right: number; top: number; bottom: number };
  /** `axis` is 0 for x and 1 for y. */
  label(tick: number, axis: number): string;
}

/** The grid lines and tick labels of a small SVG chart. */
export function ChartGrid({ x, y, box, label }: GridProps): ReactNode {
  return (
    <>
      {x.ticks.map((tick) => (
        <g key={tick} transform={`translate(${x.toPixel(tick)})`}>
          <line y1={box.top} y2={box.bottom} />
          <text y={box.bottom + 14} textAnchor="middle">
            {label(tick, 0)}
          </text>
        </g>
      ))}
      {y.ticks.map((tick) => (
        <g key={tick} transform={`translate(0 ${y.toPixel(tick)})`}>
          <line x1={box.left} x2={box.right} />
          <text x={box.left - 7} y={3} textAnchor="end">
            {label(tick, 1)}
          </text>
        </g>
      ))}
    </>
  );
}
