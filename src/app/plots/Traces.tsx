import { Suspense, lazy, useMemo, type ReactNode } from "react";
import { formatQuantity, withoutRounding } from "../../design/format";
import type { Specs } from "../../design/specs";
import { splitSignal } from "../../simulation/probes";
import { lookOf, stateColours } from "../parts";
import { PartName } from "../results/PartName";
import { useDesign } from "../store/design";
import { useRun, type Result } from "../store/run";
import { describeInstant, timeAxis, type TimeAxis } from "./axes";
import { AxisLabels } from "./AxisLabels";
import { lanesOf, type Lane, type Lanes } from "./lanes";
import { Plot } from "./Plot";
import { COLUMNS, mainState } from "./resample";
import { Scrubber } from "./Scrubber";
import { shownSignals } from "./signals";
import { StateStrip } from "./StateStrip";
import { usePlots, type Span } from "./store";
import { wholeSpan } from "./view";

const SpanCard = lazy(() => import("./SpanCard"));

/** The column under the cursor, or else the last that the run has reached. */
function useColumn({ from, to }: Span): number {
  const reached = useRun((state) => state.result?.recording.endSeconds ?? 0);
  return usePlots(({ cursorSeconds = Infinity }) => {
    const place = (Math.min(cursorSeconds, reached) - from) / (to - from);
    return Math.max(0, Math.min(COLUMNS - 1, Math.ceil(place * COLUMNS - 1e-3) - 1));
  });
}

function LegendRow({ signal, children }: { signal: string; children: ReactNode }): ReactNode {
  return (
    <div className="legend-row">
      <PartName name={splitSignal(signal)[0]} />
      <span data-signal={signal}>{children}</span>
    </div>
  );
}

function meanOf(values: Float64Array): number {
  let [sum, count] = [0, 0];
  for (let column = 0; column < values.length; column++) {
    if (Number.isNaN(values[column])) continue;
    sum += values[column]!;
    count++;
  }
  return sum / count;
}

/** With no cursor, a pulsed signal's last column says little, so a run at rest shows the mean of the view. */
function Legend({ lane, span }: { lane: Lane; span: Span }): ReactNode {
  const column = useColumn(span);
  const hasCursor = usePlots((state) => state.cursorSeconds !== undefined);
  const isIdle = useRun((state) => state.status === "idle");
  const showsMean = isIdle && !hasCursor && (lane.dimension === "current" || lane.dimension === "power");
  return (
    <div className="legend">
      <div className="legend-row">
        <h3>{lane.title}</h3>
        {showsMean && <small>mean</small>}
      </div>
      {lane.channels.map((channel) => {
        const value = showsMean ? meanOf(channel.mean) : channel.mean[column]!;
        return (
          <LegendRow key={channel.signal} signal={channel.signal}>
            {!Number.isNaN(value) && formatQuantity(withoutRounding(value), lane.dimension)}
          </LegendRow>
        );
      })}
    </div>
  );
}

function LaneView({ lane, span, axis }: { lane: Lane; span: Span; axis: TimeAxis }): ReactNode {
  const colours = useDesign(({ design }) =>
    lane.channels.map(({ signal }) => lookOf(design, splitSignal(signal)[0]).colour).join(" "),
  );
  return (
    <div className="lane" style={{ flexGrow: lane.title === "Load current" ? 3 : 1 }}>
      <Legend lane={lane} span={span} />
      <Plot lane={lane} colours={colours} axis={axis} />
    </div>
  );
}

function StateLanes({ states, span, specs }: Lanes & { specs: Specs }): ReactNode {
  const column = useColumn(span);
  const design = useDesign((state) => state.design);
  const coloursOf = (part: string, names: string[]): string =>
    stateColours(lookOf(design, part).colour, specs.get(part), names).join(" ");
  if (states.length === 0) return null;
  return (
    <div className="state-lanes">
      {states.map((channel) => (
        <div key={channel.signal}>
          <div className="legend">
            <LegendRow signal={channel.signal}>{mainState(channel, column)}</LegendRow>
          </div>
          <StateStrip channel={channel} colours={coloursOf(splitSignal(channel.signal)[0], channel.states)} />
        </div>
      ))}
    </div>
  );
}

function AxisView({ axis, span, isRefining }: { axis: TimeAxis; span: Span; isRefining: boolean }): ReactNode {
  const cursorSeconds = usePlots((state) => state.cursorSeconds);
  const width = span.to - span.from;
  const note =
    cursorSeconds !== undefined
      ? `At ${describeInstant(cursorSeconds, width / COLUMNS)}`
      : axis.originSeconds > 0
        ? `From ${describeInstant(axis.originSeconds, width)}`
        : "Drag to measure, scroll to zoom";
  return (
    <AxisLabels axis={axis}>
      <span className={axis.originSeconds > 0 ? undefined : "hint"}>
        {isRefining ? "Simulating this window…" : note}
      </span>
    </AxisLabels>
  );
}

function Stack({ result }: { result: Result }): ReactNode {
  const isUnderWay = useRun((state) => state.status !== "idle");
  const previous = useRun((state) => state.previous?.recording);
  const zoom = usePlots((state) => state.zoom);
  const choices = usePlots((state) => state.choices);
  const isLog = usePlots((state) => state.isLog);
  const selection = usePlots((state) => state.selection);
  const detail = usePlots((state) => (state.detail?.runId === result.runId ? state.detail.recording : undefined));
  const shown = useMemo(() => {
    const span = zoom ?? wholeSpan(result, isUnderWay);
    return lanesOf(result, { detail, previous, signals: shownSignals(result.specs, choices), span, isLog });
  }, [result, isUnderWay, previous, zoom, choices, isLog, detail]);
  const { span, lanes } = shown;
  const axis = useMemo(() => timeAxis(span), [span]);
  const isRefining = usePlots((state) => zoom !== undefined && !(detail && state.detail?.zoom === zoom));
  const views = lanes.map((lane) => <LaneView key={lane.title} lane={lane} span={span} axis={axis} />);
  return (
    <div className="traces" aria-busy={isRefining} data-run={result.runId}>
      <div className="lanes">
        <div>
          {views[0]}
          <StateLanes {...shown} specs={result.specs} />
          {views.slice(1)}
          <Scrubber span={span} />
        </div>
      </div>
      <AxisView axis={axis} span={span} isRefining={isRefining} />
      {selection && (
        <Suspense>
          <SpanCard
            result={result}
            selection={selection}
            side={selection.from + selection.to > span.from + span.to ? "left" : "right"}
          />
        </Suspense>
      )}
    </div>
  );
}

export function Traces(): ReactNode {
  const result = useRun((state) => state.result);
  return result ? (
    <Stack result={result} />
  ) : (
    <p className="empty">Current, voltage and state of charge show here once the design has run.</p>
  );
}
