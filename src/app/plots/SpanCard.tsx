import { ZoomIn } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { formatQuantity } from "../../design/format";
import type { Recording } from "../../simulation/recorder";
import { LinkButton, RemoveButton } from "../controls";
import { PartName } from "../results/PartName";
import type { Result } from "../store/run";
import { ask } from "../store/simulator";
import { zoomToSelection } from "./Scrubber";
import { measuredParts } from "./signals";
import { usePlots, type Span } from "./store";

const SETTLE_MS = 80;

function figures(recording: Recording, part: string): string[] {
  const { channels, startSeconds, endSeconds, bucketSeconds } = recording;
  const seconds = endSeconds - startSeconds;
  const [current, power] = ["current", "power"].map((measure) =>
    channels.find(({ signal }) => signal === `${part}.${measure}`),
  );
  if (!current || !power) return [];
  const integral = (means: Float64Array): number =>
    means.reduce((sum, mean, bucket) => sum + mean * Math.min(bucketSeconds, seconds - bucket * bucketSeconds), 0);
  return [
    formatQuantity(integral(current.mean) / seconds, "current"),
    formatQuantity(Math.max(...current.max), "current"),
    formatQuantity(integral(current.mean) / 3600, "charge"),
    formatQuantity(integral(power.mean), "energy"),
  ];
}

/** The figures of the selected span, from every step in it and not from the plotted columns. */
export default function SpanCard({
  result,
  selection,
  side,
}: {
  result: Result;
  selection: Span;
  side: string;
}): ReactNode {
  const { specs, runId } = result;
  const choices = usePlots((state) => state.choices);
  const [measured, setMeasured] = useState<{ selection: Span; runId: number; recording?: Recording }>();
  useEffect(() => {
    const signals = measuredParts(specs).flatMap((part) => [`${part}.current`, `${part}.power`]);
    const timer = setTimeout(async () => {
      const recording = await ask((runner) => runner.record("span", selection.from, selection.to, signals));
      if (recording) setMeasured({ selection, runId, recording });
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [selection, specs, runId, choices]);
  const recording = measured?.selection === selection && measured.runId === runId ? measured.recording : undefined;
  return (
    <section className={`span-card ${side}`} aria-label="Selected span" aria-busy={!recording}>
      <header>
        <strong>{formatQuantity(selection.to - selection.from, "time")}</strong>
        <LinkButton icon={ZoomIn} label="Zoom to span" onClick={zoomToSelection} />
        <RemoveButton label="Clear the selection" onClick={() => usePlots.setState({ selection: undefined })} />
      </header>
      <table className="table numbers">
        <thead>
          <tr>
            {["Part", "Mean", "Peak", "Charge", "Energy"].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {measuredParts(specs).map((part) => {
            const values = recording ? figures(recording, part) : [];
            return (
              <tr key={part}>
                <td>
                  <PartName name={part} />
                </td>
                {[0, 1, 2, 3].map((at) => (
                  <td key={at}>{values[at] ?? "…"}</td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
