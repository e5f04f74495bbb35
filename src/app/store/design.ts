import { create } from "zustand";
import { analyse, type Analysis } from "../../design/analyse";
import { emptyDesign, type Design } from "../../design/document";
import { setIn, type Json, type Path } from "../../design/json";
import type { Problem } from "../../design/problems";
import { withLayout } from "../canvas/layout";

const UNDO_STEPS = 200;

interface DesignState {
  /** Changes when another design is opened. */
  sessionId: number;
  design: Design;
  analysis: Analysis;
  /** The design as it was opened, with what had to be assumed then. */
  opened: { design: Design; notes: Problem[] };
  past: Design[];
  future: Design[];
}

function show(design: Design): Pick<DesignState, "design" | "analysis"> {
  return { design, analysis: analyse(design) };
}

const blank = emptyDesign("Untitled");

export const useDesign = create<DesignState>(() => ({
  sessionId: 0,
  ...show(blank),
  opened: { design: blank, notes: [] },
  past: [],
  future: [],
}));

export function replaceDesign(given: Design, notes: Problem[] = []): void {
  const design = withLayout(given);
  useDesign.setState(({ sessionId }) => ({
    sessionId: sessionId + 1,
    ...show(design),
    opened: { design, notes },
    past: [],
    future: [],
  }));
}

/** One call is one undo step. */
export function edit(change: (design: Design) => Design): void {
  const { design, past } = useDesign.getState();
  const changed = change(design);
  if (changed !== design)
    useDesign.setState({ ...show(changed), past: [...past.slice(1 - UNDO_STEPS), design], future: [] });
}

export function setField(path: Path, value: Json | undefined): void {
  edit((design) => setIn(design, path, value));
}

export function undo(): void {
  const { design, past, future } = useDesign.getState();
  if (past.length > 0)
    useDesign.setState({ ...show(past.at(-1)!), past: past.slice(0, -1), future: [design, ...future] });
}

export function redo(): void {
  const { design, past, future } = useDesign.getState();
  if (future.length > 0) useDesign.setState({ ...show(future[0]!), past: [...past, design], future: future.slice(1) });
}

/** Whether two designs give the same run: positions and titles do not count. */
export function simulatesAlike(a: Design, b: Design): boolean {
  return (["parts", "simulation", "checks", "files"] as const).every((key) => a[key] === b[key]);
}
