import { Handle, Position, useConnection, type NodeProps } from "@xyflow/react";
import type { CSSProperties, ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { kindOf, type Port } from "../../design/document";
import { wireBetween } from "../../design/edits";
import { formatQuantity } from "../../design/format";
import { partOf } from "../../design/problems";
import { isSupplier, portsOf, servedParts } from "../../design/wiring";
import { colourOf, iconOf, keyFigure } from "../parts";
import { useDesign } from "../store/design";
import { useProblems } from "../store/problems";
import { useIsStale, useRun } from "../store/run";

/** A converter's `output` is the side of the part that it serves. */
export type HandleId = Port | "output";

/** A longer name is set smaller, and breaks after its underscores. */
const LONG_NAME = 12;

function PortHandle({ id, position }: { id: HandleId; position: Position }): ReactNode {
  const title = `Drag to wire ${id === "bus" ? "data" : "power"}`;
  return <Handle type="source" id={id} position={position} className={`port port-${id}`} title={title} />;
}

/** While a wire is being drawn: whether it could end on this part. */
function useWiringClass(name: string): string {
  const start = useConnection(
    (connection) => connection.inProgress && `${connection.fromHandle.id} ${connection.fromNode.id}`,
  );
  if (!start) return "";
  const [handle, from] = start.split(/ (.*)/s) as [HandleId, string];
  if (from === name) return "";
  return typeof wireBetween(useDesign.getState().design, from, handle, name) === "string" ? "refuses" : "accepts";
}

function useKeyFigure(name: string): string {
  return useDesign(({ analysis }) => {
    const spec = analysis.specs.get(name);
    return spec ? keyFigure(spec) : "incomplete";
  });
}

function Badge({ name }: { name: string }): ReactNode {
  const problems = useProblems(
    useShallow((state) => state.problems.filter((each) => partOf(each) === name && each.severity !== "note")),
  );
  if (problems.length === 0) return null;
  return (
    <span className={`badge ${problems[0]!.severity}`} title={problems.map((problem) => problem.message).join("\n")}>
      {problems.length}
    </span>
  );
}

export function CardView({ id }: NodeProps): ReactNode {
  const kind = useDesign(({ design }) => kindOf(design, id));
  const colour = useDesign(({ design }) => colourOf(design.parts, id));
  const feedsBus = useDesign(({ design }) =>
    isSupplier(kindOf(design, kind === "converter" ? servedParts(design).get(id)?.[0] : id)),
  );
  const figure = useKeyFigure(id);
  const isStale = useIsStale();
  const [live, soc] = useRun(
    useShallow(({ result }) => {
      const reading = isStale || kind === "converter" ? undefined : result?.readings.get(id);
      if (!reading) return [];
      const detail = reading.soc === undefined ? reading.state : formatQuantity(reading.soc, "percent");
      return [[detail, formatQuantity(reading.currentMa, "current")].filter(Boolean).join(" · "), reading.soc] as const;
    }),
  );
  const Icon = iconOf(kind);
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
        <span>{live ?? figure}</span>
      </div>
      {soc !== undefined && <div className="level" style={{ width: `${soc}%` }} />}
      <Badge name={id} />
      <PortHandle id="power" position={busSide} />
      {kind === "converter" && <PortHandle id="output" position={farSide} />}
      {portsOf(kind).includes("bus") && <PortHandle id="bus" position={farSide} />}
    </div>
  );
}

export function BarView({ id }: NodeProps): ReactNode {
  const port = useDesign(({ design }) => (kindOf(design, id) === "functional_bus" ? "bus" : "power"));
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
