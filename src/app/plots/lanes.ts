import type { Dimension } from "../../design/quantity";
import type { PartKind } from "../../design/kinds";
import { splitSignal, type Measure } from "../../simulation/probes";
import type { Channel, Recording, StateChannel } from "../../simulation/recorder";
import type { Result } from "../store/run";
import { resample, resampleStates } from "./resample";
import type { Span } from "./store";
import { covers, hasSignal } from "./view";

/** One of the stacked plots, in the columns of the view. */
export interface Lane {
  title: string;
  dimension: Dimension;
  isLog: boolean;
  channels: Channel[];
  /** The same signals in the previous run, where it has them. */
  ghosts: Channel[];
}

export interface Lanes {
  span: Span;
  lanes: Lane[];
  states: StateChannel[];
}

const LANES: [title: string, measure: Measure, dimension: Dimension, kinds?: PartKind[]][] = [
  ["Load current", "current", "current", ["core", "sensor"]],
  ["Bus current", "current", "current", ["power_bus", "converter"]],
  ["Source current", "current", "current", ["source"]],
  ["Battery current", "current", "current", ["battery"]],
  ["Capacitor current", "current", "current", ["supercap"]],
  ["Power", "power", "power"],
  ["Voltage", "voltage", "voltage"],
  ["State of charge", "soc", "percent"],
];

/** The finest recording that has a signal over the whole span. */
function recordingFor(result: Result, detail: Recording | undefined, signal: string, span: Span): Recording {
  const reached = { from: span.from, to: Math.min(span.to, result.summary.end.time_s) };
  const isBetter =
    detail && hasSignal(detail, signal) && (covers(detail, reached) || !hasSignal(result.recording, signal));
  return isBetter ? detail : result.recording;
}

export function lanesOf(
  result: Result,
  {
    detail,
    previous,
    signals,
    span,
    isLog,
  }: { detail?: Recording; previous?: Recording; signals: string[]; span: Span; isLog: boolean },
): Lanes {
  const pick = (wanted: Measure, kinds?: PartKind[]): string[] =>
    signals.filter((signal) => {
      const [part, measure] = splitSignal(signal);
      return measure === wanted && (!kinds || kinds.includes(result.specs.get(part)!.kind));
    });
  // A few buckets of the previous run, stretched over a close view, would only mislead.
  const ghostsFrom = previous && span.to - span.from > 32 * previous.bucketSeconds ? previous : undefined;
  const lanes = LANES.map(([title, measure, dimension, kinds], index): Lane => {
    const own = pick(measure, kinds);
    const channels = own.map((signal) => resample(recordingFor(result, detail, signal, span), signal, span));
    const ghosts = ghostsFrom ? own.map((signal) => resample(ghostsFrom, signal, span)) : [];
    // Sources and batteries give zero and negative currents, which a log axis cannot show.
    const suitsLog = index === 0 || (index === 1 && channels.every(({ min }) => !min.some((value) => value < 0)));
    return { title, dimension, isLog: isLog && suitsLog, channels, ghosts };
  });
  const states = pick("state").map((signal) =>
    resampleStates(recordingFor(result, detail, signal, span), signal, span),
  );
  return { span, lanes: lanes.filter((lane) => lane.channels.length > 0), states };
}
