import type { ReactNode } from "react";
import { formatQuantity } from "../../design/format";
import { describeInstant } from "../plots/axes";
import { useIsStale, useRun } from "../store/run";

export function Headline(): ReactNode {
  const result = useRun((state) => state.result);
  const status = useRun((state) => state.status);
  const earlier = useRun((state) => (state.status === "idle" ? state.previous?.figures : undefined));
  const isStale = useIsStale();
  if (!result) return <div className="headline muted">Press Run to see how long the battery lasts.</div>;
  const { end } = result.summary;
  // A pause is looked at closely, down to the event that a step has reached.
  const time = status === "paused" ? describeInstant(end.time_s, 1e-6) : formatQuantity(end.time_s, "time");
  const verb = { running: "Running", paused: "Paused", idle: "Stopped" }[status];
  const isBad = end.reason === "fault" || end.reason === "brown_out";
  const outcome =
    end.reason === "running"
      ? `${verb} at ${time}`
      : end.reason === "duration"
        ? `Simulated ${time}`
        : `Ended at ${time}. ${end.message}`;
  return (
    <div className={`headline ${isStale ? "stale" : ""}`} data-seconds={end.time_s}>
      <dl>
        {result.figures.map(({ label, value }, index) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
            {earlier?.[index] && earlier[index].value !== value && (
              <dd className="earlier">was {earlier[index].value}</dd>
            )}
          </div>
        ))}
      </dl>
      <p data-testid="outcome" className={isStale ? "warning" : isBad ? "error" : "muted"}>
        {isStale ? "The design has changed since this run." : outcome}
      </p>
      {status !== "idle" && <progress aria-label="Progress" value={end.time_s} max={result.settings.duration} />}
    </div>
  );
}
