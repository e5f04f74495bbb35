import type { Edge, Node } from "@xyflow/react";
import { getPart, kindOf, wiredTo, type Design } from "../../design/document";
import type { Wire } from "../../design/edits";
import { portsOf } from "../../design/wiring";
import { CARD, isBar, positionOf, widthOf } from "./layout";

export type WireEdge = Edge<{ wire: Wire }>;

const SHORTEST_BAR = 112;

function wiresOf(design: Design): Wire[] {
  return Object.keys(design.parts).flatMap((part) =>
    portsOf(kindOf(design, part)).flatMap((port) => {
      const target = wiredTo(design, part, port);
      return target !== undefined && target !== part && getPart(design, target) ? [{ part, port, target }] : [];
    }),
  );
}

/** A bus reaches down to the lowest part that is wired to it. */
function barHeights(design: Design): Map<string, number> {
  const heights = new Map<string, number>();
  const topOf = (name: string): number => positionOf(design, name)?.y ?? 0;
  for (const { part, target } of wiresOf(design)) {
    heights.set(target, Math.max(heights.get(target) ?? CARD.height, topOf(part) + CARD.height - topOf(target)));
  }
  return heights;
}

/** Nodes that have not changed keep their identity and their measured size, which keeps React Flow fast. */
export function nodesOf(design: Design, selection: readonly string[], previous: readonly Node[]): Node[] {
  const known = new Map(previous.map((node) => [node.id, node]));
  const heights = barHeights(design);
  return Object.keys(design.parts).map((id) => {
    const kind = kindOf(design, id);
    const before = known.get(id);
    const position = before?.dragging ? before.position : (positionOf(design, id) ?? { x: 0, y: 0 });
    const type = isBar(kind) ? "bar" : "card";
    const height = type === "bar" ? (heights.get(id) ?? SHORTEST_BAR) : CARD.height;
    const selected = selection.includes(id);
    const isSame = before?.type === type && before.height === height && before.selected === selected;
    if (isSame && before.position.x === position.x && before.position.y === position.y) return before;
    return { ...before, id, type, position, width: widthOf(kind), height, selected, data: {}, ariaLabel: id };
  });
}

export function edgesOf(design: Design): WireEdge[] {
  return wiresOf(design).map((wire) => ({
    id: `${wire.part}.${wire.port}`,
    type: "wire",
    source: wire.part,
    target: wire.target,
    data: { wire },
    ariaLabel: `${wire.port === "bus" ? "Data" : "Power"} wire from ${wire.part} to ${wire.target}`,
  }));
}
