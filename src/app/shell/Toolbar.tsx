import {
  Download,
  Pause,
  Play,
  Redo2,
  Search,
  Share2,
  Square,
  StepForward,
  TriangleAlert,
  Undo2,
  Zap,
} from "lucide-react";
import type { ReactNode } from "react";
import type { Speed } from "../../worker/runner";
import { IconButton, TextInput } from "../controls";
import { downloadDesign } from "../files/save";
import { useStorage } from "../files/storage";
import { ValueInput, asText, useValue } from "../inspector/inputs";
import { redo, setField, undo, useDesign } from "../store/design";
import { runOrPause, setSpeed, stepRun, stopRun, useRun } from "../store/run";
import { showDialog } from "../store/view";
import { Menus } from "./Menus";
import { describeShortcut } from "./shortcuts";

const SPEEDS: [Speed, string][] = [
  ["max", "Flat out"],
  ["watch", "Watch (3 s)"],
  [86_400, "1 d per second"],
  [3600, "1 h per second"],
  [60, "1 min per second"],
  [1, "Real time"],
  [0.1, "Slow motion, ÷10"],
  [0.01, "Slow motion, ÷100"],
  [0.001, "Slow motion, ÷1000"],
];

function RunControls(): ReactNode {
  const status = useRun((state) => state.status);
  const speed = useRun((state) => state.speed);
  const Icon = status === "running" ? Pause : Play;
  return (
    <div className="run-controls">
      <button className="button primary" title={describeShortcut("Mod+Enter")} onClick={runOrPause}>
        <Icon size={14} fill="currentColor" aria-hidden />
        {{ idle: "Run", running: "Pause", paused: "Resume" }[status]}
      </button>
      <IconButton className="button square" icon={StepForward} label="Step to the next event" onClick={stepRun} />
      <IconButton className="button square" icon={Square} label="Stop" disabled={status === "idle"} onClick={stopRun} />
      <label>
        for <ValueInput path={["simulation", "duration"]} label="Run for" />
      </label>
      <select
        aria-label="Speed"
        value={String(speed)}
        onChange={({ target }) => setSpeed(SPEEDS[target.selectedIndex]![0])}
      >
        {SPEEDS.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </div>
  );
}

export function ViewOnlyToolbar(): ReactNode {
  return (
    <header className="toolbar">
      <strong>{asText(useValue(["name"]))}</strong>
      <RunControls />
      <a className="button" href={location.href.replace("#view=", "#design=")} target="_blank" rel="noreferrer">
        <Zap size={14} aria-hidden /> Open a copy in Milliwatt
      </a>
    </header>
  );
}

export function Toolbar(): ReactNode {
  const name = asText(useValue(["name"]));
  const canUndo = useDesign(({ past }) => past.length > 0);
  const canRedo = useDesign(({ future }) => future.length > 0);
  const isUnkept = useStorage((state) => state.hasFailed);
  return (
    <header className="toolbar">
      <h1>
        <Zap size={17} fill="currentColor" aria-hidden /> Milliwatt
      </h1>
      <TextInput
        className="quiet design-name"
        label="Design name"
        placeholder="Untitled"
        value={name}
        onCommit={(text) => setField(["name"], text || undefined)}
      />
      <Menus />
      <RunControls />
      <div className="tools">
        <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
        <IconButton
          icon={Search}
          label={`Commands (${describeShortcut("Mod+K")})`}
          onClick={() => showDialog("commands")}
        />
        <IconButton icon={Share2} label="Share" onClick={() => showDialog("share")} />
      </div>
      <button
        className="button"
        title={isUnkept ? "The browser could not keep this design" : undefined}
        onClick={downloadDesign}
      >
        {isUnkept ? <TriangleAlert size={14} className="error" aria-hidden /> : <Download size={14} aria-hidden />} Save
        JSON
      </button>
    </header>
  );
}
