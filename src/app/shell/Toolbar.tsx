import { Download, Pause, Play, Square, Zap } from "lucide-react";
import { Menubar } from "radix-ui";
import type { ReactNode } from "react";
import type { Speed } from "../../worker/runner";
import { downloadDesign } from "../files/open";
import { openKept, useLibrary } from "../files/storage";
import { TextInput, ValueInput, asText, useValue } from "../inspector/inputs";
import { setField } from "../store/design";
import { setSpeed, stopRun, useRun } from "../store/run";
import { COMMANDS, runOrPause, type Command } from "./commands";

const MODIFIER = /Mac|iP/.test(navigator.platform) ? "⌘" : "Ctrl+";

const SPEEDS: [Speed, string][] = [
  ["watch", "Watch (3 s)"],
  ["max", "Flat out"],
  [3600, "1 h per second"],
  [60, "1 min per second"],
  [1, "Real time"],
  [0.01, "Slow motion"],
];

function KeptDesigns(): ReactNode {
  const entries = useLibrary((state) => state.entries);
  if (entries.length === 0) return null;
  return (
    <Menubar.Group>
      <Menubar.Label className="menu-label">Kept in this browser</Menubar.Label>
      {entries.map(({ id, name, savedAt }) => (
        <Menubar.Item key={id} className="menu-item" onSelect={() => void openKept(id)}>
          {name}{" "}
          <small>{new Date(savedAt).toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" })}</small>
        </Menubar.Item>
      ))}
    </Menubar.Group>
  );
}

function MenuItems({ menu }: { menu: Command["menu"] }): ReactNode {
  return COMMANDS.filter((command) => command.menu === menu).map(({ label, shortcut, isEnabled, run }) => (
    <Menubar.Item key={label} className="menu-item" disabled={isEnabled?.() === false} onSelect={run}>
      {label} {shortcut && <small>{MODIFIER + shortcut}</small>}
    </Menubar.Item>
  ));
}

function RunControls(): ReactNode {
  const status = useRun((state) => state.status);
  const speed = useRun((state) => state.speed);
  const Icon = status === "running" ? Pause : Play;
  return (
    <div className="run-controls">
      <button className="button primary" title={`${MODIFIER}Enter`} onClick={runOrPause}>
        <Icon size={14} fill="currentColor" aria-hidden />
        {{ idle: "Run", running: "Pause", paused: "Resume" }[status]}
      </button>
      <button className="button" disabled={status === "idle"} onClick={stopRun}>
        <Square size={12} fill="currentColor" aria-hidden /> Stop
      </button>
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

export function Toolbar(): ReactNode {
  const name = asText(useValue(["name"]));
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
      <Menubar.Root className="menubar">
        {(["File", "Edit", "Examples"] as const).map((menu) => (
          <Menubar.Menu key={menu}>
            <Menubar.Trigger>{menu}</Menubar.Trigger>
            <Menubar.Portal>
              <Menubar.Content className="menu" sideOffset={4}>
                <MenuItems menu={menu} />
                {menu === "File" && <KeptDesigns />}
              </Menubar.Content>
            </Menubar.Portal>
          </Menubar.Menu>
        ))}
      </Menubar.Root>
      <RunControls />
      <button className="button" onClick={downloadDesign}>
        <Download size={14} aria-hidden /> Save JSON
      </button>
    </header>
  );
}
