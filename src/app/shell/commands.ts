import { emptyDesign, type Design } from "../../design/document";
import { arrange, moveParts } from "../canvas/layout";
import { COIN_CELL_BEACON, SOLAR_NODE } from "../examples";
import { downloadDesign, openFiles } from "../files/open";
import { pickFiles } from "../files/pick";
import { openNew } from "../files/storage";
import { edit, redo, undo, useDesign } from "../store/design";
import { setPaused, startRun, useRun } from "../store/run";
import { fitCanvas, toggleTheme } from "../store/view";

export interface Command {
  menu?: "File" | "Edit" | "Examples";
  label: string;
  /** With Ctrl, or ⌘ on a Mac. */
  shortcut?: string;
  /** In a text field the browser's own meaning of the shortcut wins. */
  yieldsToText?: boolean;
  isEnabled?(): boolean;
  run(): void;
}

export function openExample(design: Design): void {
  openNew(design);
  void startRun("max");
}

export function runOrPause(): void {
  const { status } = useRun.getState();
  if (status === "idle") void startRun();
  else setPaused(status === "running");
}

function tidy(): void {
  edit((design) => moveParts(design, arrange(design)));
  fitCanvas();
}

export const COMMANDS: Command[] = [
  { menu: "File", label: "New", run: () => openNew(emptyDesign("Untitled")) },
  { menu: "File", label: "Open files…", shortcut: "O", run: () => void openFiles(pickFiles("several")) },
  { menu: "File", label: "Open a folder…", run: () => void openFiles(pickFiles("folder")) },
  { menu: "File", label: "Save as JSON", shortcut: "S", run: downloadDesign },
  {
    menu: "Edit",
    label: "Undo",
    shortcut: "Z",
    yieldsToText: true,
    isEnabled: () => useDesign.getState().past.length > 0,
    run: undo,
  },
  {
    menu: "Edit",
    label: "Redo",
    shortcut: "Shift+Z",
    yieldsToText: true,
    isEnabled: () => useDesign.getState().future.length > 0,
    run: redo,
  },
  { menu: "Edit", label: "Tidy the layout", run: tidy },
  { menu: "Edit", label: "Switch between light and dark", run: toggleTheme },
  ...[SOLAR_NODE, COIN_CELL_BEACON].map((design): Command => ({
    menu: "Examples",
    label: String(design.name),
    run: () => openExample(design),
  })),
  { label: "Run or pause", shortcut: "Enter", run: runOrPause },
];

export function handleShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const pressed = `${event.shiftKey ? "shift+" : ""}${event.key.toLowerCase()}`;
  const command = COMMANDS.find(({ shortcut }) => shortcut?.toLowerCase() === pressed);
  const field = event.target instanceof HTMLInputElement ? event.target : undefined;
  if (!command || (field && command.yieldsToText)) return;
  event.preventDefault();
  // Leaving the field commits what was typed, so that it is saved or run too.
  field?.blur();
  command.run();
}
