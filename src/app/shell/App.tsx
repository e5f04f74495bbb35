import { ReactFlowProvider } from "@xyflow/react";
import type { DragEvent, ReactNode } from "react";
import { Group, Panel, Separator } from "react-resizable-panels";
import { Canvas } from "../canvas/Canvas";
import { DesignChooser, MissingFiles } from "../files/FilePrompts";
import { openFiles } from "../files/open";
import { droppedFiles } from "../files/pick";
import { Inspector } from "../inspector/Inspector";
import { Palette } from "../palette/Palette";
import { Results } from "../results/Results";
import { useDesign } from "../store/design";
import { Guard } from "./Guard";
import { Messages } from "./Messages";
import { Toolbar } from "./Toolbar";

function drop(event: DragEvent): void {
  event.preventDefault();
  if (event.dataTransfer.types.includes("Files")) void openFiles(droppedFiles(event.dataTransfer));
}

export function App(): ReactNode {
  const sessionId = useDesign((state) => state.sessionId);
  return (
    <div className="app" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <Toolbar />
      <main>
        <Group orientation="vertical">
          <Panel minSize={160}>
            <Group>
              <Panel defaultSize={156} minSize={130} collapsible groupResizeBehavior="preserve-pixel-size">
                <Palette />
              </Panel>
              <Separator className="divider" aria-label="Resize the palette" />
              <Panel minSize={240} className="stage">
                <MissingFiles />
                <Guard key={sessionId}>
                  <ReactFlowProvider>
                    <Canvas />
                  </ReactFlowProvider>
                </Guard>
              </Panel>
              <Separator className="divider" aria-label="Resize the inspector" />
              <Panel defaultSize={340} minSize={280} collapsible groupResizeBehavior="preserve-pixel-size">
                <Guard key={sessionId}>
                  <Inspector />
                </Guard>
              </Panel>
            </Group>
          </Panel>
          <Separator className="divider" aria-label="Resize the results" />
          <Panel defaultSize="52%" minSize={180} collapsible collapsedSize={44}>
            <Results />
          </Panel>
        </Group>
      </main>
      <DesignChooser />
      <Messages />
    </div>
  );
}
