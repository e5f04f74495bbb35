import { create } from "zustand";
import type { Recording } from "../../simulation/recorder";
import { onOpened } from "../store/design";

export interface Span {
  from: number;
  to: number;
}

interface PlotState {
  /** Where the user departed from the signals that show by default. */
  choices: ReadonlyMap<string, boolean>;
  isLog: boolean;
  /** The seconds in view. Missing for the whole run. */
  zoom?: Span;
  /** The view, simulated again at its own resolution. */
  detail?: { runId: number; zoom?: Span; recording: Recording };
  selection?: Span;
  cursorSeconds?: number;
}

export const usePlots = create<PlotState>(() => ({ choices: new Map(), isLog: true }));

onOpened(() =>
  usePlots.setState({
    choices: new Map(),
    zoom: undefined,
    detail: undefined,
    selection: undefined,
    cursorSeconds: undefined,
  }),
);

export function chooseSignal(signal: string, isShown: boolean): void {
  usePlots.setState(({ choices }) => ({ choices: new Map(choices).set(signal, isShown) }));
}
