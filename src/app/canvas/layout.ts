import { kindOf, namesOf, type Design } from "../../design/document";
import { getIn, objectAt, setIn } from "../../design/json";
import type { PartKind } from "../../design/schema/parts";
import { isSupplier, mainBusOf, servedParts } from "../../design/wiring";

export interface Point {
  x: number;
  y: number;
}

export const CARD = { width: 148, height: 48 };
export const BAR_WIDTH = 12;
export const GRID = 4;
const ROW = 64;
const GAP = 36;

export function isBar(kind: PartKind | undefined): boolean {
  return kind === "power_bus" || kind === "functional_bus";
}

export function widthOf(kind: PartKind | undefined): number {
  return isBar(kind) ? BAR_WIDTH : kind === "converter" ? 128 : CARD.width;
}

export function positionOf(design: Design, name: string): Point | undefined {
  const saved = getIn(design, ["layout", name]);
  const [x, y] = Array.isArray(saved) ? saved : [getIn(saved, ["x"]), getIn(saved, ["y"])];
  return typeof x === "number" && typeof y === "number" ? { x, y } : undefined;
}

export function moveParts(design: Design, moves: Iterable<[string, Point]>): Design {
  const moved = [...moves].map(([name, { x, y }]) => [name, { x: Math.round(x), y: Math.round(y) }]);
  return setIn(design, ["layout"], { ...objectAt(design, ["layout"]), ...Object.fromEntries(moved) });
}

/** Energy flows left to right, and each load has a row of its own, so that no wire crosses a part. */
export function arrange(design: Design): Map<string, Point> {
  const served = servedParts(design);
  const places = new Map<string, Point>();
  const supplies = (name: string): boolean =>
    [name, ...(served.get(name) ?? [])].some((each) => isSupplier(kindOf(design, each)));
  const step = (name: string): number => widthOf(kindOf(design, name)) + GAP;

  /** Places a part and what hangs on it, and returns the next free row. */
  const place = (name: string, edge: number, row: number, direction: 1 | -1): number => {
    places.set(name, { x: direction > 0 ? edge : edge - step(name), y: row * ROW });
    const children = (served.get(name) ?? []).filter((child) => !places.has(child));
    const end = children.reduce((next, child) => place(child, edge + direction * step(name), next, direction), row);
    return Math.max(end, row + 1);
  };

  const main = mainBusOf(design);
  const rows = { left: 0, right: 0 };
  if (main !== undefined) places.set(main, { x: 0, y: 0 });
  const onMain = main === undefined ? [] : (served.get(main) ?? []);
  const unwired = Object.keys(design.parts).filter((name) => design.parts[name]!.power === undefined);
  for (const name of [...onMain, ...unwired, ...Object.keys(design.parts)]) {
    if (places.has(name) || kindOf(design, name) === "functional_bus") continue;
    if (supplies(name)) rows.left = place(name, 0, rows.left, -1);
    else rows.right = place(name, BAR_WIDTH + GAP, rows.right, 1);
  }

  const loads = namesOf(design, "core", "sensor");
  const loadColumn = Math.max(BAR_WIDTH + GAP, ...loads.map((name) => places.get(name)!.x));
  for (const name of loads) places.get(name)!.x = loadColumn;
  for (const [index, name] of namesOf(design, "functional_bus").entries()) {
    places.set(name, { x: loadColumn + CARD.width + GAP + index * 3 * GAP, y: 0 });
  }
  return places;
}

/** Below the parts that are there, in the column where this kind belongs. */
export function freeSpot(design: Design, kind: PartKind | undefined): Point {
  const placed = Object.keys(design.parts).flatMap((name) => {
    const position = positionOf(design, name);
    return position ? [{ ...position, kind: kindOf(design, name) }] : [];
  });
  const isLoad = (each: PartKind | undefined): boolean => each === "core" || each === "sensor";
  const alike = placed.find(
    (other) =>
      other.kind === kind || (isLoad(kind) && isLoad(other.kind)) || (isSupplier(kind) && isSupplier(other.kind)),
  );
  const columns: Partial<Record<PartKind, number>> = {
    battery: -348,
    source: -348,
    power_bus: 0,
    converter: 48,
    functional_bus: 396,
  };
  const x = alike?.x ?? (kind && columns[kind]) ?? 212;
  const inColumn = placed.filter((other) => other.x < x + widthOf(kind) && x < other.x + widthOf(other.kind));
  return { x, y: Math.max(0, ...inColumn.map((other) => other.y + (isBar(other.kind) ? 5 : 1) * ROW)) };
}

/** Gives a position to every part that has none. */
export function withLayout(design: Design): Design {
  const names = Object.keys(design.parts);
  const unplaced = names.filter((name) => !positionOf(design, name));
  if (unplaced.length === 0) return design;
  if (unplaced.length * 2 > names.length) return moveParts(design, arrange(design));
  return unplaced.reduce((result, name) => moveParts(result, [[name, freeSpot(result, kindOf(design, name))]]), design);
}
