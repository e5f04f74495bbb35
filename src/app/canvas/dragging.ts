import { create } from "zustand";
import { takesConverter } from "../../design/autoWire";
import { currentDesign } from "../store/design";
import type { Point } from "./layout";

interface DragState {
  /** The part on whose power wire a dragged converter would land. */
  overWireOf?: string;
  /** Turns a point of the screen into one of the canvas. Set while the canvas shows. */
  toCanvas?(screen: Point): Point;
}

export const useDrag = create<DragState>(() => ({}));

export function pointOf(event: { clientX: number; clientY: number } | TouchEvent): Point {
  const { clientX, clientY } = "changedTouches" in event ? event.changedTouches[0]! : event;
  return { x: clientX, y: clientY };
}

/** The ids of the parts or wires under a point of the screen, topmost first. */
export function idsAt({ x, y }: Point, kind: "node" | "edge"): string[] {
  return document
    .elementsFromPoint(x, y)
    .flatMap((element) => element.closest<HTMLElement>(`.react-flow__${kind}`)?.dataset.id ?? []);
}

/** Follows a dragged converter, or with no point ends the drag. */
export function hoverConverter(screen: Point | undefined): void {
  const parts = screen ? idsAt(screen, "edge").flatMap((id) => /^(.*)\.power$/s.exec(id)?.[1] ?? []) : [];
  const overWireOf = parts.find((part) => takesConverter(currentDesign(), part));
  if (overWireOf !== useDrag.getState().overWireOf) useDrag.setState({ overWireOf });
}
