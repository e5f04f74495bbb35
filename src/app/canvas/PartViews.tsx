import { Handle, Position, useConnection, type NodeProps } from "@xyflow/react";
import { useMemo, type CSSProperties, type ReactNode } from "react";
import { wireBetween, type WireStart } from "../../design/connect";
import { kindOf, roleIn } from "../../design/document";
import { roleOf } from "../../design/kinds";
import { portsOf } from "../../design/wiring";
import { keyFigure, viewOf } from "../kinds";
import { lookOf } from "../parts";
import { useReading } from "../plots/readings";
import { currentDesign, useDesign } from "../store/design";
import { useProblems } from "../store/problems";
import { useDrag } from "./dragging";

/** A longer name is set smaller, and breaks after its underscores. */
const LONG_NAME = 12;

function PortHandle({ id, position }: { id: WireStart; position: Position }): ReactNode {
  const title = `Drag to wire ${id === "bus" ? "data" : "power"}`;
  return <Handle type="source" id={id} position={position} className={`port port-${id}`} title={title} />;
}

/** Whether the wire that is being drawn could end on this part, or the dragged part would land on it. */
function useWiringClass(name: string): string {
  const start = useConnection(
    (connection) => connection.inProgress && `${connection.fromHandle.id} ${connection.fromNode.id}`,
  );
  const isLanding = useDrag(({ over }) => over?.part === name && !over.isWire);
  const wiringClass = useMemo(() => {
    const [handle, from = name] = (start || "").split(/ (.*)/s);
    if (from === name) return "";
    return typeof wireBetween(currentDesign(), from, handle as WireStart, name) === "string" ? "refuses" : "accepts";
  }, [start, name]);
  return isLanding ? "accepts" : wiringClass;
}

function useKeyFigure(name: string): string {
  return useDesign(({ analysis }) => keyFigure(analysis.specs.get(name)));
}

function Badge({ name }: { name: string }): ReactNode {
  const problems = useProblems(({ byPart }) => byPart.get(name));
  if (!problems) return null;
  return (
    <span className={`badge ${problems[0]!.severity}`} title={problems.map((problem) => problem.message).join("\n")}>
      {problems.length}
    </span>
  );
}

export function CardView({ id }: NodeProps): ReactNode {
  const kind = useDesign(({ design }) => kindOf(design, id));
  const colour = useDesign(({ design }) => lookOf(design, id).colour);
  const feedsBus = useDesign(({ design }) => lookOf(design, id).feedsBus);
  const figure = useKeyFigure(id);
  const { icon: Icon, liveFigure } = viewOf(kind);
  const reading = useReading(liveFigure && id);
  const { soc } = reading;
  const live = liveFigure?.(reading).filter(Boolean).join(" · ");
  const [busSide, farSide] = feedsBus ? [Position.Right, Position.Left] : [Position.Left, Position.Right];
  return (
    <div
      className={`card ${useWiringClass(id)}`}
      style={{ "--part": colour } as CSSProperties}
      title={`${id}: ${figure}`}
    >
      <Icon size={18} aria-hidden />
      <div className="card-text">
        <strong className={id.length > LONG_NAME ? "long" : undefined}>
          {id.split(/(?<=_)/).flatMap((word, index) => [word, <wbr key={index} />])}
        </strong>
        <span>{live || figure}</span>
      </div>
      {soc !== undefined && <div className="level" style={{ width: `${soc}%` }} />}
      <Badge name={id} />
      <PortHandle id="power" position={busSide} />
      {roleOf(kind) === "link" && <PortHandle id="output" position={farSide} />}
      {portsOf(kind).includes("bus") && <PortHandle id="bus" position={farSide} />}
    </div>
  );
}

export function BarView({ id }: NodeProps): ReactNode {
  const port = useDesign(({ design }) => (roleIn(design, id) === "data_bus" ? "bus" : "power"));
  const figure = useKeyFigure(id);
  return (
    <div className={`bar bar-${port} ${useWiringClass(id)}`}>
      <div className="bar-label">
        <strong>{id}</strong> <span>{figure}</span>
      </div>
      <Badge name={id} />
      <PortHandle id={port} position={Position.Bottom} />
    </div>
  );
}
