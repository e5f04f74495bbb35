import { useEffect, useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from "react";
import { useRun } from "../store/run";
import { usePlots, type Span } from "./store";
import { panBy, showWholeRun, zoomBy, zoomTo } from "./view";

const DRAG_PIXELS = 3;
const CURSOR_STEP = 0.01;

function placeOf(element: Element, clientX: number): number {
  const { left, width } = element.getBoundingClientRect();
  return Math.min(1, Math.max(0, (clientX - left) / width));
}

function turnWheel(event: WheelEvent): void {
  event.preventDefault();
  const element = event.currentTarget as Element;
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32;
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY))
    panBy(((event.deltaX || event.deltaY) * pixels) / element.clientWidth);
  else zoomBy(2 ** ((-event.deltaY * pixels) / 120), placeOf(element, event.clientX));
}

export function zoomToSelection(): void {
  const { selection } = usePlots.getState();
  if (selection) zoomTo(selection);
  usePlots.setState({ selection: undefined });
}

/** Lies over all lanes, and takes the pointer and the keys for them: one cursor, one selection, one zoom. */
export function Scrubber({ span }: { span: Span }): ReactNode {
  const cursorSeconds = usePlots((state) => state.cursorSeconds);
  const selection = usePlots((state) => state.selection);
  const element = useRef<HTMLDivElement>(null);
  const drag = useRef<{ startX: number; lastX: number; pans: boolean; hasMoved: boolean }>(undefined);
  // React's wheel listeners are passive, and could not keep the page from scrolling.
  useEffect(() => element.current!.addEventListener("wheel", turnWheel, { passive: false }), []);
  useEffect(() => () => usePlots.setState({ cursorSeconds: undefined }), []);

  const width = span.to - span.from;
  const within = (seconds: number): number =>
    Math.max(span.from, Math.min(seconds, span.to, useRun.getState().result!.summary.end.time_s));
  const timeAt = (clientX: number): number => within(span.from + width * placeOf(element.current!, clientX));
  const between = (a: number, b: number): Span | undefined =>
    a === b ? undefined : { from: Math.min(a, b), to: Math.max(a, b) };

  const grab = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = {
      startX: event.clientX,
      lastX: event.clientX,
      pans: event.shiftKey || event.button === 1,
      hasMoved: false,
    };
    usePlots.setState({ cursorSeconds: timeAt(event.clientX) });
  };
  const move = ({ clientX, currentTarget }: PointerEvent): void => {
    usePlots.setState({ cursorSeconds: timeAt(clientX) });
    const held = drag.current;
    if (!held || !(held.hasMoved ||= Math.abs(clientX - held.startX) > DRAG_PIXELS)) return;
    if (held.pans) panBy((held.lastX - clientX) / currentTarget.clientWidth);
    else usePlots.setState({ selection: between(timeAt(held.startX), timeAt(clientX)) });
    held.lastX = clientX;
  };
  const release = ({ clientX }: PointerEvent): void => {
    const isOutside = selection && (timeAt(clientX) < selection.from || timeAt(clientX) > selection.to);
    if (drag.current?.hasMoved === false && isOutside) usePlots.setState({ selection: undefined });
    drag.current = undefined;
  };
  const moveCursor = (direction: number, selects: boolean): void => {
    const from = cursorSeconds ?? span.from + width / 2;
    const to = within(from + direction * CURSOR_STEP * width);
    const anchor = selection?.from === from ? selection.to : selection?.to === from ? selection.from : from;
    usePlots.setState({ cursorSeconds: to, ...(selects && { selection: between(anchor, to) }) });
  };
  const press = (event: KeyboardEvent): void => {
    const anchor = cursorSeconds === undefined ? 0.5 : (within(cursorSeconds) - span.from) / width;
    const action = {
      ArrowLeft: () => moveCursor(-1, event.shiftKey),
      ArrowRight: () => moveCursor(1, event.shiftKey),
      PageUp: () => panBy(-0.5),
      PageDown: () => panBy(0.5),
      "+": () => zoomBy(2, anchor),
      "=": () => zoomBy(2, anchor),
      "-": () => zoomBy(0.5, anchor),
      "0": showWholeRun,
      Enter: zoomToSelection,
      Escape: () => usePlots.setState({ selection: undefined, cursorSeconds: undefined }),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  };

  const percent = (seconds: number): number => Math.min(100, Math.max(0, (100 * (seconds - span.from)) / width));
  return (
    <div
      ref={element}
      className="scrubber"
      role="application"
      tabIndex={0}
      aria-label="Plots. Arrow keys move the cursor, with Shift they select. Plus and minus zoom, Page Up and Page Down pan."
      data-from={span.from}
      data-to={span.to}
      onPointerDown={grab}
      onPointerMove={move}
      onPointerUp={release}
      onPointerCancel={release}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && usePlots.setState({ cursorSeconds: undefined })}
      onDoubleClick={selection ? zoomToSelection : showWholeRun}
      onKeyDown={press}
    >
      {selection && (
        <div
          className="selection"
          style={{ left: `${percent(selection.from)}%`, right: `${100 - percent(selection.to)}%` }}
        />
      )}
      {cursorSeconds !== undefined && <div className="cursor" style={{ left: `${percent(cursorSeconds)}%` }} />}
    </div>
  );
}
