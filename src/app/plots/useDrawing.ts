import { useLayoutEffect, useRef, type RefObject } from "react";
import { useView } from "../store/view";

export const FONT = '11px "Inter Variable", sans-serif';

const tokens = new Map<string, string>();

/** A colour of the theme. Asking the browser each time would have it work out the page's styles. */
export function token(name: string): string {
  const key = `${useView.getState().theme} ${name}`;
  if (!tokens.has(key)) tokens.set(key, getComputedStyle(document.documentElement).getPropertyValue(name));
  return tokens.get(key)!;
}

/** A blank canvas, in CSS pixels. */
export interface Sheet {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
}

function sheetOf(canvas: HTMLCanvasElement, { width, height }: DOMRectReadOnly): Sheet {
  const [columns, rows] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
  const context = canvas.getContext("2d")!;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width + 1, height + 1);
  Object.assign(context, { font: FONT, textBaseline: "middle" });
  return { context, width: Math.round(width), height: Math.round(height) };
}

/** For a canvas that the style sheet sizes: draws it after each render, and when its size or the theme changes. */
export function useDrawing(draw: (sheet: Sheet) => void): RefObject<HTMLCanvasElement | null> {
  useView((state) => state.theme);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useRef<DOMRectReadOnly>(undefined);
  const redraw = useRef<() => void>(undefined);
  useLayoutEffect(() => {
    redraw.current = () => canvas.current && size.current && draw(sheetOf(canvas.current, size.current));
    // In the frame's own task, so that neither it nor the render is a long one.
    const frame = requestAnimationFrame(redraw.current);
    return () => cancelAnimationFrame(frame);
  });
  useLayoutEffect(() => {
    // The observer reports the first size too.
    const observer = new ResizeObserver(([entry]) => {
      size.current = entry!.contentRect;
      redraw.current!();
    });
    observer.observe(canvas.current!);
    return () => observer.disconnect();
  }, []);
  return canvas;
}
