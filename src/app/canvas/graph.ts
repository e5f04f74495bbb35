import { Position, getSmoothStepPath, type Edge, type Node } from "@xyflow/react";
import { getPart, kindOf, wiredTo, type Design } from "../../design/document";
import type { Wire } from "../../design/connect";
import { portsOf } from "../../design/wiring";
import { CARD, isBar, positionOf, widthOf, type Point } from "./layout";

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
  const chosen = new Set(selection);
  return Object.keys(design.parts).map((id) => {
    const kind = kindOf(design, id);
    const before = known.get(id);
    const position = before?.dragging ? before.position : (positionOf(design, id) ?? { x: 0, y: 0 });
    const type = isBar(kind) ? "bar" : "card";
    const height = type === "bar" ? (heights.get(id) ?? SHORTEST_BAR) : CARD.height;
    const selected = chosen.has(id);
    const isSame = before?.type === type && before.height === height && before.selected === selected;
    if (isSame && before.position.x === position.x && before.position.y === position.y) return before;
    return { ...before, id, type, position, width: widthOf(kind), height, selected, data: {}, ariaLabel: id };
  });
}

export function edgesOf(design: Design, selection: readonly string[], previous: readonly WireEdge[]): WireEdge[] {
  const known = new Map(previous.map((edge) => [edge.id, edge]));
  return wiresOf(design).map((wire) => {
    const id = `${wire.part}.${wire.port}`;
    const selected = selection.includes(id);
    const before = known.get(id);
    if (before?.target === wire.target && before.selected === selected) return before;
    const ariaLabel = `${wire.port === "bus" ? "Data" : "Power"} wire from ${wire.part} to ${wire.target}`;
    return { id, type: "wire", source: wire.part, target: wire.target, data: { wire }, selected, ariaLabel };
  });
}

type Box = Pick<Node, "position" | "width" | "height">;

/** A wire meets a part at the side that faces the other end, and a bus level with the other end. */
function endOn(node: Box, other: Box): Point & { side: Position } {
  const { x, y } = node.position;
  const onRight = other.position.x + other.width! / 2 > x + node.width! / 2;
  const level = Math.min(Math.max(other.position.y, y), y + node.height! - CARD.height) + CARD.height / 2;
  return { x: onRight ? x + node.width! : x, y: level, side: onRight ? Position.Right : Position.Left };
}

export function wirePath(part: Box, other: Box): string {
  const [from, to] = [endOn(part, other), endOn(other, part)];
  return getSmoothStepPath({
    sourceX: from.x,
    sourceY: from.y,
    sourcePosition: from.side,
    targetX: to.x,
    targetY: to.y,
    targetPosition: to.side,
    offset: 12,
  })[0];
}
