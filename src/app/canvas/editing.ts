import { insertConverter, takesConverter, type Preference } from "../../design/autoWire";
import { getPart, kindOf, wiredTo, type Design } from "../../design/document";
import { removePart, wireBetween } from "../../design/edits";
import { addFragment } from "../../design/fragment";
import { setIn } from "../../design/json";
import { railOf, servedParts } from "../../design/wiring";
import type { Template } from "../palette/template";
import { currentDesign, edit, setField } from "../store/design";
import { tell } from "../store/messages";
import { fitCanvas, select, selectedParts, useView } from "../store/view";
import { CARD, arrange, isTidy, moveParts, placeInWire, positionOf, snap, widthOf, type Point } from "./layout";
import type { HandleId } from "./PartViews";

function nearestTo(design: Design, point: Point): Preference {
  const distance = (name: string): number => {
    const { x, y } = positionOf(design, name) ?? point;
    return Math.hypot(x - point.x, y - point.y);
  };
  return (buses) => buses.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** A load that takes its bus's voltage starts at it, so that it raises no warning. */
function suitVoltage(design: Design, name: string): Design {
  const rail = railOf(design, name);
  const vref = getPart(design, rail)?.vref;
  const isStraight = wiredTo(design, name, "power") === rail && vref !== undefined;
  return isStraight ? setIn(design, ["parts", name, "vref"], vref) : design;
}

/**
 * Adds a part from the library and wires it, at a point of the canvas or where there is room. A converter goes into
 * the power wire of `intoWireOf`, which for a click is the selected part. Returns the new part's name.
 */
export function addTemplate(template: Template, centre?: Point, intoWireOf?: string): string {
  const before = currentDesign();
  const added = addFragment(before, template.suit?.(before) ?? template.fragment, centre && nearestTo(before, centre));
  const [name = ""] = added.names;
  let { design } = added;
  const kind = kindOf(design, name);
  if (template.takesBusVoltage) design = suitVoltage(design, name);
  if (centre) {
    const origin = positionOf(design, name) ?? { x: 0, y: 0 };
    const shift = { x: centre.x - widthOf(kind) / 2 - origin.x, y: centre.y - CARD.height / 2 - origin.y };
    design = shiftParts(design, added.names, shift);
  } else {
    design = added.names.reduce((result, each) => setIn(result, ["layout", each], undefined), design);
  }
  const served = centre ? intoWireOf : selectedParts().length === 1 ? selectedParts()[0] : undefined;
  const isInserted = served !== undefined && isSpareConverter(design, name) && takesConverter(design, served);
  if (isInserted) design = placeInWire(insertConverter(design, name, served), name, served);
  edit(() => (!centre && isTidy(before) ? moveParts(design, arrange(design)) : design));
  select(added.names);
  if (!centre || isInserted) fitCanvas();
  return name;
}

export function shiftParts(design: Design, names: readonly string[], by: Point): Design {
  const moves = names.map((name): [string, Point] => {
    const { x, y } = positionOf(design, name) ?? { x: 0, y: 0 };
    return [name, snap({ x: x + by.x, y: y + by.y })];
  });
  return moveParts(design, moves);
}

export function isSpareConverter(design: Design, name: string): boolean {
  return kindOf(design, name) === "converter" && !servedParts(design).has(name);
}

/** Makes the wire that a drag from a port to a part means, or says why there is none. */
export function connect(from: string, start: HandleId, to: string): void {
  const wire = wireBetween(currentDesign(), from, start, to);
  if (typeof wire === "string") tell("info", "These cannot be wired.", [wire]);
  else setField(["parts", wire.part, wire.port], wire.target);
}

export function removeSelection(): void {
  const { selectedWires } = useView.getState();
  const parts = selectedParts();
  // A box selection takes in the wires of its parts. They go with the parts, and a converter's must stay to heal.
  const cut = selectedWires
    .map((id) => /^(.*)\.(power|bus)$/s.exec(id)!.slice(1) as [string, "power" | "bus"])
    .filter(([part, port]) => !parts.includes(part) && !parts.includes(wiredTo(currentDesign(), part, port)!));
  edit((design) => {
    const unwired = cut.reduce((result, path) => setIn(result, ["parts", ...path], undefined), design);
    return parts.reduce(removePart, unwired);
  });
  select([]);
  whenFocusIsLost(() => focusSoon(".canvas"));
}

export function tidy(): void {
  edit((design) => moveParts(design, arrange(design)));
  fitCanvas();
}

/** Once the views have caught up with the last edit. A part's box cannot take the focus until it has been measured. */
function focusSoon(selector: string, tries = 30): void {
  requestAnimationFrame(() => {
    const element = document.querySelector<HTMLElement>(selector);
    element?.focus();
    if (element instanceof HTMLInputElement) element.select();
    if (document.activeElement !== element && tries > 0) focusSoon(selector, tries - 1);
  });
}

/** For an edit that may remove the element that has the keyboard. */
export function whenFocusIsLost(refocus: () => void): void {
  requestAnimationFrame(() => requestAnimationFrame(() => document.activeElement === document.body && refocus()));
}

/** Selects a part and hands it the keyboard. */
export function focusPart(name: string): void {
  select([name]);
  focusSoon(`.react-flow__node[data-id="${CSS.escape(name)}"]`);
}

export function renameSelected(): void {
  focusSoon('[aria-label="Part name"]');
}
