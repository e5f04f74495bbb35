import dagre from "@dagrejs/dagre";
import { useId, useMemo, type ReactNode } from "react";

export interface GraphNode {
  id: string;
  title: string;
  lines: string[];
  fill?: string;
}

export interface GraphEdge {
  from: string;
  to: string;
  label?: string;
  isDashed?: boolean;
}

interface GraphProps {
  label: string;
  nodes: GraphNode[];
  edges: GraphEdge[];
  activeId?: string;
  onChoose?(id: string): void;
}

type Point = { x: number; y: number };

const LINE_HEIGHT = 13;
const widthOf = (text: string): number => text.length * 6.3;

/** Through the midpoints of dagre's corner points, which rounds the corners off. */
function curveThrough([first, ...rest]: Point[]): string {
  const bends = rest.slice(0, -1).map((point, index) => {
    const next = rest[index + 1]!;
    const end = index === rest.length - 2 ? next : { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 };
    return `Q${point.x} ${point.y} ${end.x} ${end.y}`;
  });
  return `M${first!.x} ${first!.y}${bends.join("")}`;
}

/** Boxes and arrows, laid out by dagre. */
export function GraphView({ label, nodes, edges, activeId, onChoose }: GraphProps): ReactNode {
  const arrow = useId();
  const { graph, keyOf } = useMemo(() => {
    const graph = new dagre.graphlib.Graph();
    graph.setGraph({ ranksep: 24, nodesep: 18, edgesep: 14, marginx: 8, marginy: 8 });
    // dagre keeps nodes in a plain object, where a user's name such as `constructor` would do harm.
    const keyOf = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
    for (const { id, title, lines } of nodes) {
      const width = Math.max(40, ...[title, ...lines].map(widthOf)) + 16;
      graph.setNode(keyOf.get(id)!, { width, height: (lines.length + 1) * LINE_HEIGHT + 8 });
    }
    for (const { from, to, label: text = "" } of edges)
      graph.setEdge(keyOf.get(from)!, keyOf.get(to)!, { width: widthOf(text), height: text ? 11 : 0, labelpos: "c" });
    dagre.layout(graph);
    return { graph, keyOf };
  }, [nodes, edges]);
  const { width = 0, height = 0 } = graph.graph();
  return (
    <svg className="graph" viewBox={`0 0 ${width} ${height}`} width={width} role="img" aria-label={label}>
      <marker id={arrow} viewBox="0 0 8 8" refX={8} refY={4} markerWidth={7} markerHeight={7} orient="auto">
        <path d="M0 0L8 4L0 8Z" />
      </marker>
      {edges.map(({ from, to, label: text, isDashed }, index) => {
        const { points = [], x, y } = graph.edge(keyOf.get(from)!, keyOf.get(to)!);
        return (
          <g key={index} className={`arrow ${isDashed ? "dashed" : ""}`} data-from={from} data-to={to}>
            <path d={curveThrough(points)} markerEnd={`url(#${arrow})`} />
            {text && <text {...{ x, y }}>{text}</text>}
          </g>
        );
      })}
      {nodes.map(({ id, title, lines, fill }) => {
        const { x = 0, y = 0, ...size } = graph.node(keyOf.get(id)!);
        const box = { x: x - size.width / 2, y: y - size.height / 2, width: size.width, height: size.height, rx: 7 };
        return (
          <g key={id} className={`box ${id === activeId ? "active" : ""}`} onClick={onChoose && (() => onChoose(id))}>
            <rect {...box} />
            <rect {...box} style={{ fill: fill ?? "none" }} />
            {[title, ...lines].map((text, line) => (
              <text key={line} x={x} y={box.y + 4 + (line + 0.5) * LINE_HEIGHT}>
                {text}
              </text>
            ))}
          </g>
        );
      })}
    </svg>
  );
}
