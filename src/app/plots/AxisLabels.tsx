import type { ReactNode } from "react";
import type { TimeAxis } from "./axes";

/** The time axis under a stack of plots. `children` is one element, which stands under the legends. */
export function AxisLabels({ axis, children }: { axis: TimeAxis; children: ReactNode }): ReactNode {
  return (
    <div className="time-axis muted">
      {children}
      <div>
        {axis.ticks.map(({ at, label }) => (
          <span key={label} style={{ left: `${100 * at}%` }}>
            {label}
          </span>
        ))}
      </div>
    </div>
  );
}
