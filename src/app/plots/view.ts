import type { Recording } from "../../simulation/recorder";
import { useRun, type Result } from "../store/run";
import { ask } from "../store/simulator";
import { detailSignals, shownSignals } from "./signals";
import { usePlots, type Span } from "./store";

/** Lets a wheel or a drag come to rest before the window is simulated. */
const SETTLE_MS = 60;
let timer: number | undefined;

/** While a run goes on, the axis shows its whole duration, or an eighth at a time while the traces would be a sliver. */
export function wholeSpan({ summary, settings: { duration: durationSeconds } }: Result, isUnderWay: boolean): Span {
  const reached = summary.end.time_s;
  const growing =
    durationSeconds / 8 ** Math.max(0, Math.floor(Math.log(durationSeconds / 10 / reached) / Math.log(8)));
  return { from: 0, to: (isUnderWay ? growing : reached) || durationSeconds };
}

/** Shows a window, moved and shrunk to fit the run. */
export function zoomTo({ from, to }: Span): void {
  const end = useRun.getState().result?.summary.end.time_s ?? 0;
  // A double cannot resolve a narrower window this late in a run.
  const width = Math.max(to - from, 1e-9, Math.min(to, end) * 1e-11);
  const start = Math.max(0, Math.min((from + to - width) / 2, end - width));
  usePlots.setState({ zoom: width >= end ? undefined : { from: start, to: start + width } });
}

export function showWholeRun(): void {
  usePlots.setState({ zoom: undefined });
}

export function viewed(): Span {
  return usePlots.getState().zoom ?? { from: 0, to: useRun.getState().result?.summary.end.time_s ?? 0 };
}

/** `anchor` is the place in the window, from 0 to 1, that stays put. */
export function zoomBy(factor: number, anchor = 0.5): void {
  const { from, to } = viewed();
  const fixed = from + (to - from) * anchor;
  zoomTo({ from: fixed - (fixed - from) / factor, to: fixed + (to - fixed) / factor });
}

export function panBy(windows: number): void {
  const { from, to } = viewed();
  zoomTo({ from: from + (to - from) * windows, to: to + (to - from) * windows });
}

export function hasSignal({ channels, stateChannels }: Recording, signal: string): boolean {
  return [...channels, ...stateChannels].some((channel) => channel.signal === signal);
}

export function covers({ startSeconds, endSeconds }: Recording, { from, to }: Span): boolean {
  const rounding = (to - from) * 1e-3;
  return startSeconds <= from + rounding && endSeconds >= to - rounding;
}

async function fetchDetail(): Promise<void> {
  const { result, status } = useRun.getState();
  if (!result) return;
  const { zoom } = usePlots.getState();
  const isRecorded = shownSignals(result.specs).every((signal) => hasSignal(result.recording, signal));
  const { from, to } = viewed();
  if (to === 0 || (!zoom && (isRecorded || status === "running"))) return usePlots.setState({ detail: undefined });
  const recording = await ask((runner) => runner.record("view", from, to, detailSignals(result.specs)));
  if (recording) usePlots.setState({ detail: { runId: result.runId, zoom, recording } });
}

function fetchDetailSoon(): void {
  clearTimeout(timer);
  timer = window.setTimeout(() => void fetchDetail(), SETTLE_MS);
}

usePlots.subscribe((now, before) => (now.zoom !== before.zoom || now.choices !== before.choices) && fetchDetailSoon());
useRun.subscribe(({ result, status }, before) => {
  const { zoom, selection, cursorSeconds = Infinity } = usePlots.getState();
  const end = result?.summary.end.time_s ?? 0;
  if (result?.runId !== before.result?.runId) {
    // After an edit the same window is of interest. A run that is watched starts from the beginning.
    const fits = (span: Span | undefined): Span | undefined =>
      span && span.to <= end && status === "idle" ? span : undefined;
    usePlots.setState({
      zoom: fits(zoom),
      selection: fits(selection),
      cursorSeconds: cursorSeconds <= end ? cursorSeconds : undefined,
      detail: undefined,
    });
  } else if (status === before.status && (status !== "paused" || result === before.result)) return;
  fetchDetailSoon();
});
