import { create } from "zustand";
import { textAt } from "../../design/json";
import { useRun, type Result } from "../store/run";
import { showTab } from "../store/view";

export interface Pin {
  label: string;
  result: Result;
}

/** Runs that are held for comparison. They last while the tab is open, whichever design is. */
export const usePins = create<{ pins: Pin[] }>(() => ({ pins: [] }));

export function canPin(): boolean {
  const { result, status } = useRun.getState();
  return result !== undefined && status === "idle" && !usePins.getState().pins.some((pin) => pin.result === result);
}

export function pinRun(): void {
  const result = useRun.getState().result!;
  const { pins } = usePins.getState();
  const title = textAt(result.design, ["name"]) ?? "Run";
  const label = pins.some((pin) => pin.label === title) ? `${title} ${result.runId}` : title;
  usePins.setState({ pins: [...pins, { label, result }] });
  showTab("compare");
}
