import { useMemo, useState, type PointerEvent, type ReactNode } from "react";
import { formatQuantity, withoutRounding } from "../../design/format";
import type { Dimension } from "../../design/quantity";
import { splitSignal } from "../../simulation/probes";
import type { Recording } from "../../simulation/recorder";
import { describeInstant, timeAxis } from "./axes";
import { AxisLabels } from "./AxisLabels";
import type { Lane } from "./lanes";
import { Plot } from "./Plot";
import { COLUMNS, resample } from "./resample";

export interface OverlaidRun {
  label: string;
  colour: string;
  recording: Recording;
}

const DIMENSIONS: Record<string, Dimension> = {
  current: "current",
  voltage: "voltage",
  power: "power",
  soc: "percent",
};

/** A plot for each signal, with a line for each run. */
export function Overlay({ runs, signals }: { runs: OverlaidRun[]; signals: string[] }): ReactNode {
  const [place, setPlace] = useState<number>();
  const { seconds, axis, lanes } = useMemo(() => {
    const span = { from: 0, to: Math.max(...runs.map(({ recording }) => recording.endSeconds)) || 1 };
    const lanes = signals.map((signal): Lane => {
      const channels = runs.map(({ recording }) => resample(recording, signal, span));
      return { title: signal, dimension: DIMENSIONS[splitSignal(signal)[1]]!, isLog: false, channels, ghosts: [] };
    });
    return { seconds: span.to, axis: timeAxis(span), lanes };
  }, [runs, signals]);
  const follow = ({ clientX, currentTarget }: PointerEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    setPlace(Math.min(1, Math.max(0, (clientX - left) / width)));
  };
  const valueOf = (means: Float64Array): number =>
    (place === undefined
      ? means.findLast(Number.isFinite)
      : means[Math.min(COLUMNS - 1, Math.floor(place * COLUMNS))]) ?? NaN;
  return (
    <div className="traces overlay-plots">
      <div className="lanes">
        <div>
          {lanes.map((lane) => (
            <div key={lane.title} className="lane">
              <div className="legend">
                <h3>{lane.title}</h3>
                {runs.map(({ label, colour }, index) => {
                  const value = valueOf(lane.channels[index]!.mean);
                  return (
                    <div key={index} className="legend-row">
                      <span className="clipped" title={label}>
                        <i className="swatch" style={{ background: colour }} />
                        {label}
                      </span>
                      {Number.isFinite(value) && formatQuantity(withoutRounding(value), lane.dimension)}
                    </div>
                  );
                })}
              </div>
              <Plot lane={lane} colours={runs.map(({ colour }) => colour).join(" ")} axis={axis} />
            </div>
          ))}
          <div className="scrubber" onPointerMove={follow} onPointerLeave={() => setPlace(undefined)}>
            {place !== undefined && <div className="cursor" style={{ left: `${100 * place}%` }} />}
          </div>
        </div>
      </div>
      <AxisLabels axis={axis}>
        <span>
          {place === undefined ? "Values at the end" : `At ${describeInstant(place * seconds, seconds / COLUMNS)}`}
        </span>
      </AxisLabels>
    </div>
  );
}
