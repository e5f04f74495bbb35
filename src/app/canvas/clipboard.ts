import { asDesign, kindOf, type Design } from "../../design/document";
import { addFragment, fragmentOf } from "../../design/fragment";
import type { Json } from "../../design/json";
import { currentDesign } from "../store/design";
import { attempt, tell } from "../store/messages";
import { fitCanvas, select, selectedParts } from "../store/view";
import { editWiring, removeSelection, shiftParts } from "./editing";
import { CARD, ROW, isBar, positionOf } from "./layout";

/** Copies go straight down from where they stood, to the first rows that are free. */
function insert(fragment: Design): void {
  const before = currentDesign();
  const { design, names } = addFragment(before, fragment);
  const taken = Object.keys(before.parts).flatMap((name) => positionOf(before, name) ?? []);
  const placed = names.filter((name) => positionOf(design, name));
  const collides = (down: number): boolean =>
    placed.some((name) => {
      const { x, y } = positionOf(design, name)!;
      const reach = isBar(kindOf(design, name)) ? CARD.height : CARD.width - 20;
      return taken.some((other) => Math.abs(other.x - x) < reach && Math.abs(other.y - y - down) < CARD.height);
    });
  // A bar is as long as its parts need, so a copy with one starts below everything.
  const hasBar = placed.some((name) => isBar(kindOf(design, name)));
  const top = Math.min(...placed.map((name) => positionOf(design, name)!.y));
  let down = hasBar ? Math.max(0, ...taken.map(({ y }) => y + 2 * ROW - top)) : 0;
  while (collides(down)) down += ROW;
  editWiring(shiftParts(design, placed, { x: 0, y: down }));
  select(names);
  fitCanvas();
}

const selectionAsText = (): string => JSON.stringify(fragmentOf(currentDesign(), selectedParts()), null, 2);

function paste(text: string): void {
  let fragment: Design;
  try {
    fragment = asDesign(JSON.parse(text) as Json);
  } catch {
    return void tell("info", "The clipboard holds no parts.", ["Copy parts from a design, in this tab or another."]);
  }
  insert(fragment);
}

export function duplicateSelection(): void {
  insert(fragmentOf(currentDesign(), selectedParts()));
}

export function copyByMenu(cuts: boolean): void {
  void attempt("The browser did not allow copying. Use the keyboard.", async () => {
    await navigator.clipboard.writeText(selectionAsText());
    if (cuts) removeSelection();
  });
}

export function pasteByMenu(): void {
  void attempt("The browser did not allow pasting. Use the keyboard.", async () =>
    paste(await navigator.clipboard.readText()),
  );
}

/** The keyboard's copy and paste go through the browser's own events, which need no permission. */
export function listenToClipboard(): void {
  const isOurs = ({ defaultPrevented }: ClipboardEvent): boolean =>
    !defaultPrevented && !document.activeElement?.closest('input, textarea, .monaco-editor, [role="dialog"]');
  const copy = (event: ClipboardEvent): void => {
    if (!isOurs(event) || selectedParts().length === 0 || String(getSelection()) !== "") return;
    event.preventDefault();
    event.clipboardData?.setData("text/plain", selectionAsText());
    if (event.type === "cut") removeSelection();
  };
  document.addEventListener("copy", copy);
  document.addEventListener("cut", copy);
  document.addEventListener(
    "paste",
    (event) => isOurs(event) && paste(event.clipboardData?.getData("text/plain") ?? ""),
  );
}
