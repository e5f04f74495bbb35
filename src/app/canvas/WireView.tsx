import {
  BaseEdge,
  Position,
  getSmoothStepPath,
  useInternalNode,
  type EdgeProps,
  type InternalNode,
} from "@xyflow/react";
import type { ReactNode } from "react";
import { kindOf } from "../../design/document";
import type { Wire } from "../../design/edits";
import { useDesign } from "../store/design";
import { useRun } from "../store/run";
import type { WireEdge } from "./graph";
import { CARD, type Point } from "./layout";

/** A wire meets a part at the side that faces the other end, and a bus level with the other end. */
function endOn(node: InternalNode, other: InternalNode): Point & { side: Position } {
  const { x, y } = node.position;
  const onRight = other.position.x + other.width! / 2 > x + node.width! / 2;
  const middle = CARD.height / 2;
  const level = Math.min(Math.max(other.position.y, y), y + node.height! - CARD.height) + middle;
  return { x: onRight ? x + node.width! : x, y: level, side: onRight ? Position.Right : Position.Left };
}

/** The wire's share of the greatest energy that any part handled in the last run. */
function useShare({ part, port }: Wire): number {
  return useRun(({ result }) => {
    if (!result || port === "bus" || !Object.hasOwn(result.summary.parts, part)) return 0;
    const { harvested, from_storage } = result.summary.energy_mJ;
    const share = Math.abs(result.summary.parts[part]!.energy_mJ) / (harvested + Math.max(0, from_storage));
    return Math.round(Math.min(1, share || 0) * 10) / 10;
  });
}

export function WireView({ source, target, data }: EdgeProps<WireEdge>): ReactNode {
  const { wire } = data!;
  const part = useInternalNode(source);
  const other = useInternalNode(target);
  const share = useShare(wire);
  const isKnown = useDesign(({ design }) => kindOf(design, target) !== undefined);
  if (!part || !other || !isKnown) return null;
  const [from, to] = [endOn(part, other), endOn(other, part)];
  const [path] = getSmoothStepPath({
    sourceX: from.x,
    sourceY: from.y,
    sourcePosition: from.side,
    targetX: to.x,
    targetY: to.y,
    targetPosition: to.side,
    offset: 12,
  });
  return <BaseEdge path={path} className={`wire wire-${wire.port}`} style={{ strokeWidth: 2 + 4 * share }} />;
}
