import type { CallExpression } from "acorn";
import { END_PLACE, type WrittenSegment } from "../compiled";
import type { Calls } from "./calls";
import type { Flow, Point } from "./flow";
import { lineOf, type Places } from "./syntax";

const LABEL_LENGTH = 60;

/** The points that can be reached from `points` without going past a wait. */
function reach(points: Point[], direction: "next" | "previous"): Point[] {
  const found = new Set(points.flatMap((point) => point[direction]));
  for (const point of found) if (!point.wait) for (const each of point[direction]) found.add(each);
  return [...found];
}

function labelOf(text: string): string {
  const label = text.replace(/\s+/g, " ");
  return label.length > LABEL_LENGTH ? `${label.slice(0, LABEL_LENGTH - 1)}…` : label;
}

/** Cuts the flow at its waits. The last segment is the script's end. */
export function cutIntoSegments(source: string, flow: Flow, calls: Calls, places: Places): WrittenSegment[] {
  const copies = new Map<CallExpression, Point[]>();
  for (const point of flow.points) if (point.wait) copies.set(point.wait, [...(copies.get(point.wait) ?? []), point]);

  const segment = (wait: CallExpression | undefined, points: Point[]): WrittenSegment => {
    const place = wait ? places.of(wait) : END_PLACE;
    const waitLine = wait ? lineOf(wait) : places.lines[END_PLACE]!;
    const code = reach(points, "previous");
    const linesAbove = code.flatMap(({ line, owner }) => (line && owner === points[0]!.owner ? [line] : []));
    const variables = (how: "reads" | "writes"): string[] =>
      [...new Set(code.flatMap((point) => point[how] ?? []))].sort();
    const successors = reach(points, "next").flatMap((point) => {
      if (point.wait) return [places.of(point.wait)];
      return point === flow.end ? [END_PLACE] : [];
    });
    return {
      place,
      label: wait ? labelOf(source.slice(wait.start, wait.end)) : "end",
      firstLine: wait ? linesAbove.reduce((first, line) => Math.min(first, line), waitLine) : waitLine,
      lastLine: wait ? wait.loc!.end.line : waitLine,
      isFirst: code.includes(flow.start),
      access: wait && calls.accessOf(wait),
      reads: variables("reads"),
      writes: variables("writes"),
      successors: [...new Set(successors)],
    };
  };
  const inOrder = [...copies].sort(([a], [b]) => a.end - b.end);
  return [...inOrder.map(([wait, points]) => segment(wait, points)), segment(undefined, [flow.end])];
}
