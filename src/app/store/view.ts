import { create } from "zustand";
import type { Path } from "../../design/json";
import { partOf, type Problem } from "../../design/problems";
import { useDesign } from "./design";

export type Tab = "traces" | "energy" | "memory" | "problems" | "checks";
export type Theme = "light" | "dark";

interface ViewState {
  selection: string[];
  /** The field that a clicked problem points at. */
  focus?: Path;
  tab: Tab;
  theme: Theme;
  /** Counts requests to bring the whole diagram into view. */
  fitRequests: number;
}

const THEME_KEY = "milliwatt.theme";

function startingTheme(): Theme {
  try {
    const chosen = localStorage.getItem(THEME_KEY);
    if (chosen === "light" || chosen === "dark") return chosen;
  } catch {
    // Storage is blocked: follow the system.
  }
  return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
}

export const useView = create<ViewState>(() => ({
  selection: [],
  tab: "traces",
  theme: startingTheme(),
  fitRequests: 0,
}));

document.documentElement.dataset.theme = useView.getState().theme;
useDesign.subscribe(
  (now, before) =>
    now.sessionId !== before.sessionId && useView.setState({ selection: [], focus: undefined, fitRequests: 0 }),
);

export function select(selection: string[]): void {
  useView.setState({ selection, focus: undefined });
}

export function showTab(tab: Tab): void {
  useView.setState({ tab });
}

export function goTo(problem: Problem): void {
  const part = partOf(problem);
  useView.setState({ selection: part === undefined ? [] : [part], focus: [...problem.path] });
}

export function toggleTheme(): void {
  const theme = useView.getState().theme === "dark" ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  useView.setState({ theme });
  try {
    localStorage.setItem(THEME_KEY, theme);
  } catch {
    // The choice then lasts until the tab closes.
  }
}

export function fitCanvas(): void {
  useView.setState(({ fitRequests }) => ({ fitRequests: fitRequests + 1 }));
}
