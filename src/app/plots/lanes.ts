import type { Dimension } from "../../design/quantity";
import { hasRole, type PartSpec } from "../../design/kinds";
import type { Measure } from "../../design/kinds/kind";
import { splitSignal } from "../../simulation/probes";
import type { Channel, Recording, StateChannel } from "../../simulation/recorder";
import { viewOf } from "../kinds";
import { CURRENT_LANES } from "../kinds/view";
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

interface LaneRule {
  title: string;
  measure: Measure;
  dimension: Dimension;
  takes?(spec: PartSpec): boolean;
}

/** Rails that are switched off would flatten the stores' voltages, so they have a plot of their own. */
const isSupplySide = (spec: PartSpec): boolean =>
  hasRole(spec, "store", "source") || (hasRole(spec, "bus") && spec.power === undefined);

const LANES: LaneRule[] = [
  ...CURRENT_LANES.map((title): LaneRule => ({
    title,
    measure: "current",
    dimension: "current",
    takes: ({ kind }) => viewOf(kind).lane === title,
  })),
  { title: "Power", measure: "power", dimension: "power" },
  { title: "Voltage", measure: "voltage", dimension: "voltage", takes: isSupplySide },
  { title: "Rail voltage", measure: "voltage", dimension: "voltage", takes: (spec) => !isSupplySide(spec) },
  { title: "State of charge", measure: "soc", dimension: "percent" },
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
  const pick = (wanted: Measure, takes?: LaneRule["takes"]): string[] =>
    signals.filter((signal) => {
      const [part, measure] = splitSignal(signal);
      return measure === wanted && (!takes || takes(result.specs.get(part)!));
    });
  // A few buckets of the previous run, stretched over a close view, would only mislead.
  const ghostsFrom = previous && span.to - span.from > 32 * previous.bucketSeconds ? previous : undefined;
  const lanes = LANES.map(({ title, measure, dimension, takes }, index): Lane => {
    const own = pick(measure, takes);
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
