import { ChevronLeft, ChevronRight, ListChecks, Maximize, ZoomIn, ZoomOut } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton, LinkButton, Segmented } from "../controls";
import { showDialog } from "../store/view";
import { usePlots } from "./store";
import { panBy, showWholeRun, zoomBy } from "./view";

export const SCALES = [
  [false, "Linear"],
  [true, "Log"],
] as const;

export function PlotTools(): ReactNode {
  const isLog = usePlots((state) => state.isLog);
  const isWhole = usePlots((state) => state.zoom === undefined);
  return (
    <div className="tab-tools">
      <LinkButton icon={ListChecks} label="Signals" onClick={() => showDialog("signals")} />
      <Segmented
        label="Current axis"
        options={SCALES}
        value={isLog}
        onChange={(chosen) => usePlots.setState({ isLog: chosen })}
      />
      <div className="tools">
        <IconButton icon={ChevronLeft} label="Earlier (Shift+drag)" disabled={isWhole} onClick={() => panBy(-0.5)} />
        <IconButton icon={ChevronRight} label="Later (Shift+drag)" disabled={isWhole} onClick={() => panBy(0.5)} />
        <IconButton icon={ZoomIn} label="Zoom in on time (wheel)" onClick={() => zoomBy(3)} />
        <IconButton icon={ZoomOut} label="Zoom out of time (wheel)" disabled={isWhole} onClick={() => zoomBy(1 / 3)} />
        <IconButton icon={Maximize} label="Show the whole run" disabled={isWhole} onClick={showWholeRun} />
      </div>
    </div>
  );
}
