import { useMemo, useState, type ReactNode } from "react";
import { formatQuantity } from "../../design/format";
import { splitSignal } from "../../simulation/probes";
import { colourOf } from "../parts";
import { PartName } from "../results/PartName";
import { useRun, zoomOut, zoomTo, type Result } from "../store/run";
import { describeInstant } from "./axes";
import { lanesOf, type Lane } from "./lanes";
import { Plot, TIME_AXIS_HEIGHT } from "./Plot";

function Legend({ lane, bucket }: { lane: Lane; bucket: number | undefined }): ReactNode {
  return (
    <div className="legend" role="group" aria-label={lane.title} tabIndex={0}>
      <h3>{lane.title}</h3>
      {lane.channels.map(({ signal, mean }) => {
        const value = mean[bucket ?? Infinity] ?? mean.at(-1);
        return (
          <div key={signal}>
            <PartName name={splitSignal(signal)[0]} />
            <span data-signal={signal}>{value !== undefined && formatQuantity(value, lane.dimension)}</span>
          </div>
        );
      })}
    </div>
  );
}

function Lanes({ result }: { result: Result }): ReactNode {
  const zoom = useRun((state) => state.zoom);
  const isRunning = useRun((state) => state.status !== "idle");
  const [bucket, setBucket] = useState<number>();
  const recording = zoom?.recording ?? result.recording;
  const reachedSeconds = result.summary.end.time_s;
  const startSeconds = zoom?.fromSeconds ?? 0;
  // While a run goes on, the axis shows its whole duration, or an eighth at a time while the traces would be a sliver.
  const growingSpan =
    result.durationSeconds /
    8 ** Math.max(0, Math.floor(Math.log(result.durationSeconds / 10 / reachedSeconds) / Math.log(8)));
  const spanSeconds = zoom
    ? zoom.toSeconds - startSeconds
    : (isRunning ? growingSpan : reachedSeconds) || result.durationSeconds;
  const lanes = useMemo(() => lanesOf(recording.channels, result.specs), [recording, result.specs]);
  const times = useMemo(() => {
    const starts = Array.from({ length: recording.buckets + 1 }, (_, index) => index * recording.bucketSeconds);
    return starts.map((seconds) => Math.min(seconds, reachedSeconds - startSeconds, spanSeconds));
  }, [recording, reachedSeconds, startSeconds, spanSeconds]);
  const select = (from: number, to: number): void => {
    const end = Math.min(startSeconds + to, reachedSeconds);
    if (end - startSeconds - from > Math.max(1e-9, end * 1e-13)) void zoomTo(startSeconds + Math.max(0, from), end);
  };

  return (
    <div className="traces" onDoubleClick={zoomOut}>
      <div className="traces-note muted">
        {bucket === undefined || times[bucket] === undefined
          ? "Lines are means, bands run from minimum to maximum. Drag to zoom."
          : `At ${describeInstant(startSeconds + times[bucket], spanSeconds)}`}
        {zoom && (
          <button className="link-button" onClick={zoomOut}>
            From {describeInstant(startSeconds, spanSeconds)}: show the whole run
          </button>
        )}
      </div>
      {lanes.map((lane, index) => {
        const isLast = index === lanes.length - 1;
        const colours = lane.channels.map(({ signal }) => colourOf(result.design.parts, splitSignal(signal)[0]));
        return (
          <div
            key={lane.title}
            className="lane"
            style={{ flexBasis: isLast ? TIME_AXIS_HEIGHT : 0, flexGrow: lane.isLog ? 1.7 : 1 }}
          >
            <Legend lane={lane} bucket={bucket} />
            <Plot
              {...{ lane, colours, times, spanSeconds }}
              isZoomed={zoom !== undefined}
              hasTimeAxis={isLast}
              onCursor={setBucket}
              onSelect={select}
            />
          </div>
        );
      })}
    </div>
  );
}

export function Traces(): ReactNode {
  const result = useRun((state) => state.result);
  return result ? (
    <Lanes result={result} />
  ) : (
    <p className="empty">Press Run to draw current, voltage and state of charge.</p>
  );
}
