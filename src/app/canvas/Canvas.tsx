import {
  Background,
  ConnectionMode,
  Controls,
  ReactFlow,
  useReactFlow,
  type FinalConnectionState,
  type Node,
  type NodeChangeset,
} from "@xyflow/react";
import { useEffect, useMemo, useState, type DragEvent, type ReactNode } from "react";
import { removePart, wireBetween } from "../../design/edits";
import { setIn } from "../../design/json";
import { DRAG_TYPE, TEMPLATES, addFromTemplate } from "../palette/templates";
import { edit, setField, useDesign } from "../store/design";
import { tell } from "../store/messages";
import { select, useView } from "../store/view";
import { edgesOf, nodesOf, type WireEdge } from "./graph";
import { CARD, GRID, moveParts, positionOf, widthOf, type Point } from "./layout";
import { BarView, CardView, type HandleId } from "./PartViews";
import { WireView } from "./WireView";

const NODE_TYPES = { card: CardView, bar: BarView };
const EDGE_TYPES = { wire: WireView };
const FIT = { padding: { x: "56px", top: "44px", bottom: "28px" }, maxZoom: 1.1 } as const;
const SNAP: [number, number] = [GRID, GRID];
const DELETE_KEYS = ["Delete", "Backspace"];

/** A wire may be dropped anywhere on a part, not only on one of its ports. */
function finishWire(event: MouseEvent | TouchEvent, { fromNode, fromHandle, toNode }: FinalConnectionState): void {
  const { clientX, clientY } = "changedTouches" in event ? event.changedTouches[0]! : event;
  const under = document
    .elementsFromPoint(clientX, clientY)
    .map((element) => element.closest<HTMLElement>(".react-flow__node"));
  const to = under.find(Boolean)?.dataset.id ?? toNode?.id;
  if (!fromNode || to === undefined || to === fromNode.id) return;
  const wire = wireBetween(useDesign.getState().design, fromNode.id, fromHandle!.id as HandleId, to);
  if (typeof wire === "string") tell("info", "These cannot be wired.", [wire]);
  else setField(["parts", wire.part, wire.port], wire.target);
}

function remove({ nodes, edges }: { nodes: Node[]; edges: WireEdge[] }): Promise<boolean> {
  const gone = new Set(nodes.map((node) => node.id));
  const cut = edges.filter((edge) => !gone.has(edge.source) && !gone.has(edge.target));
  edit((design) => {
    const unwired = cut.reduce(
      (result, { data }) => setIn(result, ["parts", data!.wire.part, data!.wire.port], undefined),
      design,
    );
    return [...gone].reduce(removePart, unwired);
  });
  // The design is the one source of nodes and edges, so React Flow has nothing left to delete.
  return Promise.resolve(false);
}

/** Moves by drag and by arrow key alike reach the design once they are over. */
function applyToStores(changes: NodeChangeset): void {
  const selection = new Set(useView.getState().selection);
  const selections = changes.getByType("select");
  for (const { id, selected } of selections) selection[selected ? "add" : "delete"](id);
  if (selections.length > 0) select([...selection]);

  const { design } = useDesign.getState();
  const moves = changes.getByType("position").flatMap(({ id, position, dragging }): [string, Point][] => {
    const before = positionOf(design, id);
    return position && !dragging && (position.x !== before?.x || position.y !== before.y) ? [[id, position]] : [];
  });
  if (moves.length > 0) edit((current) => moveParts(current, moves));
}

export function Canvas(): ReactNode {
  const design = useDesign((state) => state.design);
  const selection = useView((state) => state.selection);
  const theme = useView((state) => state.theme);
  const fitRequests = useView((state) => state.fitRequests);
  const flow = useReactFlow();
  const [nodes, setNodes] = useState(() => nodesOf(design, selection, []));
  const [edges, setEdges] = useState(() => edgesOf(design));
  const startsWithParts = useMemo(() => Object.keys(useDesign.getState().design.parts).length > 0, []);
  useEffect(() => setNodes((previous) => nodesOf(design, selection, previous)), [design, selection]);
  useEffect(() => setEdges(edgesOf(design)), [design]);
  useEffect(() => {
    if (fitRequests > 0) void flow.fitView(FIT);
  }, [flow, fitRequests]);

  const drop = (event: DragEvent): void => {
    const template = TEMPLATES.find(({ label }) => label === event.dataTransfer.getData(DRAG_TYPE));
    if (!template) return;
    const { x, y } = flow.screenToFlowPosition({ x: event.clientX, y: event.clientY });
    const snap = (value: number): number => Math.round(value / GRID) * GRID;
    addFromTemplate(template, { x: snap(x - widthOf(template.part.kind) / 2), y: snap(y - CARD.height / 2) });
  };

  return (
    <div className="canvas" onDrop={drop}>
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={(changes) => {
          setNodes((previous) => changes.applyTo(previous));
          applyToStores(changes);
        }}
        onEdgesChange={(changes) => setEdges((previous) => changes.applyTo(previous))}
        onConnectEnd={finishWire}
        onBeforeDelete={remove}
        connectionMode={ConnectionMode.Loose}
        connectOnClick={false}
        deleteKeyCode={DELETE_KEYS}
        forceColorMode={theme}
        snapToGrid
        snapGrid={SNAP}
        minZoom={0.1}
        fitView={startsWithParts}
        fitViewOptions={FIT}
        defaultViewport={{ x: 400, y: 70, zoom: 1 }}
      >
        <Background gap={16} />
        <Controls showInteractive={false} fitViewOptions={FIT} orientation="horizontal" />
      </ReactFlow>
      {nodes.length === 0 && (
        <p className="empty canvas-hint">
          Drag a power bus, a battery and a core here from the left, or drop a design file.
        </p>
      )}
    </div>
  );
}
