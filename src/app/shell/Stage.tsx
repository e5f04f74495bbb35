import { ReactFlowProvider } from "@xyflow/react";
import { lazy, type ReactNode } from "react";
import { Canvas } from "../canvas/Canvas";
import { Segmented } from "../controls";
import { MissingFiles } from "../files/MissingFiles";
import { useDesign } from "../store/design";
import { showStage, useView } from "../store/view";
import { Guard } from "./Guard";

const Firmware = lazy(() => import("../firmware/FirmwareStage"));
const JsonEditor = lazy(() => import("../editors/JsonEditor"));

const STAGES = [
  ["canvas", "Canvas"],
  ["json", "JSON"],
  ["both", "Both"],
  ["script", "Firmware"],
] as const;

/** The views of the whole design. */
export function Stage(): ReactNode {
  const sessionId = useDesign((state) => state.sessionId);
  const stage = useView((state) => state.stage);
  return (
    <div className="stage">
      <MissingFiles />
      <div className="stage-views" data-stage={stage}>
        <div className="stage-switch">
          <Segmented label="View of the design" options={STAGES} value={stage} onChange={showStage} />
        </div>
        {(stage === "canvas" || stage === "both") && (
          <Guard key={`${sessionId} ${stage}`}>
            <ReactFlowProvider>
              <Canvas />
            </ReactFlowProvider>
          </Guard>
        )}
        {stage === "script" && (
          <Guard key={`${sessionId} script`}>
            <Firmware />
          </Guard>
        )}
        {(stage === "json" || stage === "both") && (
          <Guard key={sessionId}>
            <JsonEditor />
          </Guard>
        )}
      </div>
    </div>
  );
}
