import {
  Background,
  ConnectionMode,
  ControlButton,
  Controls,
  MiniMap,
  ReactFlow,
  SelectionMode,
  useReactFlow,
  type FinalConnectionState,
  type Node,
  type NodeChangeset,
} from "@xyflow/react";
import { WandSparkles } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import type { WireStart } from "../../design/connect";
import { kindOf } from "../../design/document";
import { lookOf } from "../parts";
import { IS_VIEW_ONLY, currentDesign, edit, useDesign } from "../store/design";
import { useView } from "../store/view";
import { endHover, hover, idsAt, pointOf, useDrag } from "./dragging";
import { connect, isSpareLink, moveIntoWire, tidy } from "./editing";
import { edgesOf, nodesOf } from "./graph";
import { GRID, moveParts, positionOf, type Point } from "./layout";
import { BarView, CardView } from "./PartViews";
import { WireView } from "./WireView";

const NODE_TYPES = { card: CardView, bar: BarView };
const EDGE_TYPES = { wire: WireView };
/** The padding keeps the parts clear of the tabs above and the minimap below. */
const FIT = { padding: { x: "48px", y: "64px" }, maxZoom: 1 } as const;
const SNAP: [number, number] = [GRID, GRID];
const ADD_TO_SELECTION = ["Control", "Meta", "Shift"];
const MINIMAP_SIZE = { width: 104, height: 52 };

/** A wire may be dropped anywhere on a part, not only on one of its ports. */
function finishWire(event: MouseEvent | TouchEvent, { fromNode, fromHandle, toNode }: FinalConnectionState): void {
  const to = idsAt(pointOf(event), "node")[0] ?? toNode?.id;
  if (fromNode && to !== undefined && to !== fromNode.id) connect(fromNode.id, fromHandle!.id as WireStart, to);
}

function applySelection(key: "selection" | "selectedWires", changes: { id: string; selected: boolean }[]): void {
  if (changes.length === 0) return;
  const selection = new Set(useView.getState()[key]);
  for (const { id, selected } of changes) selection[selected ? "add" : "delete"](id);
  useView.setState({ [key]: [...selection], focus: undefined });
}

/** Moves by drag and by arrow key alike reach the design once they are over. */
function applyMoves(changes: NodeChangeset): void {
  const moves = changes.getByType("position").flatMap(({ id, position, dragging }): [string, Point][] => {
    const before = positionOf(currentDesign(), id);
    return position && !dragging && (position.x !== before?.x || position.y !== before.y) ? [[id, position]] : [];
  });
  if (moves.length === 0) return;
  const { over } = useDrag.getState();
  if (over) moveIntoWire(moves[0]![0], over.part);
  else edit((design) => moveParts(design, moves));
}

function followDrag(event: MouseEvent | TouchEvent, node: Node, dragged: Node[]): void {
  if (dragged.length === 1 && isSpareLink(currentDesign(), node.id))
    hover(pointOf(event), kindOf(currentDesign(), node.id));
}

const colourOf = (node: Node): string => lookOf(currentDesign(), node.id).colour;

export function Canvas(): ReactNode {
  const design = useDesign((state) => state.design);
  const selection = useView((state) => state.selection);
  const selectedWires = useView((state) => state.selectedWires);
  const theme = useView((state) => state.theme);
  const hasMinimap = useView((state) => state.hasMinimap);
  const fitRequests = useView((state) => state.fitRequests);
  const flow = useReactFlow();
  const [nodes, setNodes] = useState(() => nodesOf(design, selection, []));
  const [edges, setEdges] = useState(() => edgesOf(design, selectedWires, []));
  const [startsWithParts] = useState(nodes.length > 0);
  useEffect(() => setNodes((previous) => nodesOf(design, selection, previous)), [design, selection]);
  useEffect(() => setEdges((previous) => edgesOf(design, selectedWires, previous)), [design, selectedWires]);
  // The nodes follow the design one render later, and so must the fit, or it may frame the parts as they were.
  const [dueFits, setDueFits] = useState(0);
  useEffect(() => setDueFits(fitRequests), [fitRequests]);
  useEffect(() => {
    if (dueFits > 0) void flow.fitView(FIT);
  }, [flow, dueFits]);
  useEffect(() => {
    useDrag.setState({ toCanvas: (screen) => flow.screenToFlowPosition(screen) });
    return () => useDrag.setState({ toCanvas: undefined });
  }, [flow]);

  return (
    <div className="canvas" tabIndex={-1}>
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={(changes) => {
          setNodes((previous) => changes.applyTo(previous));
          applySelection("selection", changes.getByType("select"));
          applyMoves(changes);
        }}
        onEdgesChange={(changes) => applySelection("selectedWires", changes.getByType("select"))}
        onNodeDrag={followDrag}
        onNodeDragStop={endHover}
        onConnectEnd={finishWire}
        connectionMode={ConnectionMode.Loose}
        connectOnClick={false}
        nodesDraggable={!IS_VIEW_ONLY}
        nodesConnectable={!IS_VIEW_ONLY}
        deleteKeyCode={null}
        multiSelectionKeyCode={ADD_TO_SELECTION}
        selectionMode={SelectionMode.Partial}
        forceColorMode={theme}
        snapToGrid
        snapGrid={SNAP}
        minZoom={0.02}
        fitView={startsWithParts}
        fitViewOptions={FIT}
        defaultViewport={{ x: 400, y: 70, zoom: 1 }}
        attributionPosition="top-right"
      >
        <Background gap={16} />
        <Controls showInteractive={false} fitViewOptions={FIT} orientation="horizontal">
          <ControlButton disabled={IS_VIEW_ONLY} onClick={tidy} title="Tidy the layout" aria-label="Tidy the layout">
            <WandSparkles className="outlined" />
          </ControlButton>
        </Controls>
        {hasMinimap && nodes.length > 0 && <MiniMap style={MINIMAP_SIZE} nodeColor={colourOf} pannable zoomable />}
      </ReactFlow>
      {nodes.length === 0 && (
        <p className="empty canvas-hint">
          <strong>Start with a battery and a core.</strong>
          Click them on the left or drag them here: they wire themselves. Or drop a design file.
        </p>
      )}
    </div>
  );
}
