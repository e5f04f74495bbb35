import { memo, useEffect, useRef, type ReactNode } from "react";
import type { StateChannel } from "../../simulation/recorder";
import { useView } from "../store/view";
import { FONT, token } from "./Plot";
import { COLUMNS } from "./resample";

/** However short a state was, it gets this many pixels of the strip's height. */
const THINNEST = 2;

/** One column's states from the bottom up, as heights in pixels. The longest takes what the others leave. */
function stack(shares: number[], height: number): number[] {
  const longest = shares.indexOf(Math.max(...shares));
  const least = Math.min(THINNEST, Math.floor(height / shares.length));
  const heights = shares.map((share) => (share > 0 ? Math.max(least, Math.floor(share * height)) : 0));
  if (shares[longest]! > 0) heights[longest]! += height - heights.reduce((sum, each) => sum + each, 0);
  return heights;
}

function draw(canvas: HTMLCanvasElement, { states, shares }: StateChannel, colours: string[]): void {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const context = canvas.getContext("2d")!;
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { font: FONT, textAlign: "center", textBaseline: "middle" });
  const ink = token("--text");
  const stackAt = (pixel: number): number[] => {
    const [from, to] = [Math.floor((pixel * COLUMNS) / width), Math.floor(((pixel + 1) * COLUMNS) / width)];
    const count = Math.max(1, to - from);
    const means = shares.map(
      (each) => each.subarray(from, from + count).reduce((sum, share) => sum + share, 0) / count,
    );
    return stack(means, height);
  };
  const stacks = Array.from({ length: width }, (_, pixel) => stackAt(pixel));
  for (let left = 0, right = 1; left < width; left = right++) {
    const heights = stacks[left]!;
    while (right < width && stacks[right]!.every((each, state) => each === heights[state])) right++;
    let top = height;
    for (const [state, each] of [...heights.entries()].sort((a, b) => a[1] - b[1])) {
      if (each <= 0) continue;
      context.fillStyle = colours[state]!;
      context.fillRect(left, (top -= each), right - left, each);
      if (each < height || context.measureText(states[state]!).width + 6 > right - left) continue;
      context.fillStyle = ink;
      context.fillText(states[state]!, (left + right) / 2, height / 2 + 0.5);
    }
  }
}

/** A part's states over time. `colours` are those of the states, joined by spaces. */
export const StateStrip = memo(function StateStrip({
  channel,
  colours,
}: {
  channel: StateChannel;
  colours: string;
}): ReactNode {
  const theme = useView((state) => state.theme);
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    // The observer reports the first size too.
    const observer = new ResizeObserver(() => canvas.current && draw(canvas.current, channel, colours.split(" ")));
    observer.observe(canvas.current!);
    return () => observer.disconnect();
  }, [channel, colours, theme]);
  return <canvas ref={canvas} className="strip" role="img" aria-label={`${channel.signal} over time`} />;
});
