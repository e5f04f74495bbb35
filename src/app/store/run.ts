import { proxy, wrap, type Remote } from "comlink";
import { create } from "zustand";
import type { Design } from "../../design/document";
import { describeProblem, isError } from "../../design/problems";
import type { Specs } from "../../design/specs";
import type { Recording } from "../../simulation/recorder";
import type { Progress, Runner, Speed } from "../../worker/runner";
import { simulatesAlike, useDesign } from "./design";
import { tell } from "./messages";
import { showTab, useView } from "./view";

export interface Result extends Progress {
  /** What was simulated, which later edits do not change. */
  design: Design;
  specs: Specs;
  durationSeconds: number;
}

export interface Zoom {
  fromSeconds: number;
  toSeconds: number;
  recording: Recording;
}

interface RunState {
  status: "idle" | "running" | "paused";
  speed: Speed;
  result?: Result;
  zoom?: Zoom;
}

export const useRun = create<RunState>(() => ({ status: "idle", speed: "watch" }));

let remote: Remote<Runner> | undefined;
let latestRun = 0;

export function runner(): Remote<Runner> {
  if (remote) return remote;
  const worker = new Worker(new URL("../../worker/worker.ts", import.meta.url), { type: "module" });
  worker.addEventListener("error", (event) => {
    worker.terminate();
    remote = undefined;
    reportFailure(event.message ?? "It could not be loaded.");
  });
  return (remote = wrap<Runner>(worker));
}

function reportFailure(cause: string): void {
  useRun.setState({ status: "idle" });
  tell("error", "The simulator stopped unexpectedly. Your design is unchanged.", [cause]);
}

export async function startRun(speed: Speed = useRun.getState().speed): Promise<void> {
  const { design, analysis } = useDesign.getState();
  const id = ++latestRun;
  const report = (progress: Progress): void => {
    if (id !== latestRun) return;
    if (useRun.getState().result?.design !== design && useView.getState().tab === "problems") showTab("traces");
    useRun.setState({
      result: { ...progress, design, specs: analysis.specs, durationSeconds: analysis.settings!.duration },
    });
  };
  useRun.setState({ status: "running", zoom: undefined });
  try {
    const errors = (await runner().run(design, speed, proxy(report))).filter(isError);
    if (id !== latestRun) return;
    useRun.setState({ status: "idle" });
    if (errors.length === 0) return;
    showTab("problems");
    tell("info", "The design cannot run yet.", errors.slice(0, 1).map(describeProblem));
  } catch (cause) {
    reportFailure(String(cause));
  }
}

export function setPaused(isPaused: boolean): void {
  useRun.setState({ status: isPaused ? "paused" : "running" });
  void runner().setPaused(isPaused);
}

export function stopRun(): void {
  latestRun++;
  useRun.setState({ status: "idle" });
  void remote?.stop();
}

export function setSpeed(speed: Speed): void {
  useRun.setState({ speed });
  void runner().setSpeed(speed);
}

export async function zoomTo(fromSeconds: number, toSeconds: number): Promise<void> {
  const id = latestRun;
  const recording = await runner().zoom(fromSeconds, toSeconds);
  if (recording && id === latestRun) useRun.setState({ zoom: { fromSeconds, toSeconds, recording } });
}

export function zoomOut(): void {
  useRun.setState({ zoom: undefined });
}

/** Whether the design has changed since the result was made. */
export function useIsStale(): boolean {
  const simulated = useRun((state) => state.result?.design);
  return useDesign(({ design }) => simulated !== undefined && !simulatesAlike(design, simulated));
}

useDesign.subscribe((now, before) => {
  if (now.sessionId === before.sessionId) return;
  stopRun();
  useRun.setState({ result: undefined, zoom: undefined });
});
