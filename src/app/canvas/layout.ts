import { kindOf, namesOf, wiredTo, type Design } from "../../design/document";
import { getIn, objectAt, setIn } from "../../design/json";
import type { PartKind } from "../../design/kinds";
import { isSupplier } from "../../design/kinds";
import { mainBusOf, servedParts } from "../../design/wiring";

export interface Point {
  x: number;
  y: number;
}

export const CARD = { width: 148, height: 48 };
const BAR_WIDTH = 12;
export const GRID = 4;
export const ROW = 64;
const GAP = 36;

export function isBar(kind: unknown): boolean {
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

export function snap({ x, y }: Point): Point {
  return { x: Math.round(x / GRID) * GRID, y: Math.round(y / GRID) * GRID };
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

/** Whether every part is where `arrange` would put it. Such a layout is kept so as parts come and go. */
export function isTidy(design: Design): boolean {
  return [...arrange(design)].every(([name, { x, y }]) => {
    const position = positionOf(design, name);
    return position?.x === x && position.y === y;
  });
}

/** A bus that was added for some parts goes beside them, on the side where their wires leave. */
function spotForBus(design: Design, bus: string): Point | undefined {
  const port = kindOf(design, bus) === "functional_bus" ? "bus" : "power";
  const users = Object.keys(design.parts).filter(
    (name) => wiredTo(design, name, port) === bus && positionOf(design, name),
  );
  if (users.length === 0) return undefined;
  const places = users.map((name) => positionOf(design, name)!);
  const y = Math.min(...places.map((place) => place.y));
  const xs = places.map(({ x }) => x);
  return port === "bus" || isSupplier(kindOf(design, users[0]))
    ? { x: Math.max(...xs) + CARD.width + GAP, y }
    : { x: Math.min(...xs) - GAP - BAR_WIDTH, y };
}

/** Puts a converter into the wire of the part that it serves, and pushes that side outwards if there is no room. */
export function placeInWire(design: Design, converter: string, part: string): Design {
  const [at, bus] = [positionOf(design, part)!, positionOf(design, wiredTo(design, converter, "power")!)!];
  const side = at.x < bus.x ? -1 : 1;
  const width = widthOf("converter");
  const room = side > 0 ? at.x - bus.x - BAR_WIDTH : bus.x - at.x - CARD.width;
  const push = Math.max(0, width + 2 * GAP - room);
  const moves = Object.keys(design.parts).flatMap((name): [string, Point][] => {
    const { x, y } = positionOf(design, name) ?? bus;
    return side * (x - at.x) > -GAP && x !== bus.x ? [[name, { x: x + side * push, y }]] : [];
  });
  const x = side > 0 ? bus.x + BAR_WIDTH + GAP : bus.x - GAP - width;
  return moveParts(design, [...moves, [converter, { x, y: at.y }]]);
}

/** Below the parts that are there, in the column where this kind belongs. */
function freeSpot(design: Design, kind: PartKind | undefined): Point {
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
  // A bar reaches down as far as the parts that are wired to it, so a new one starts below them all.
  if (isBar(kind))
    return { x, y: Math.max(0, ...placed.map((other) => other.y + (isBar(other.kind) ? 3 : 1.5) * ROW)) };
  const inColumn = placed.filter((other) => other.x < x + widthOf(kind) && x < other.x + widthOf(other.kind));
  return { x, y: Math.max(0, ...inColumn.map((other) => other.y + (isBar(other.kind) ? 5 : 1) * ROW)) };
}

/** Gives a position to every part that has none. */
export function withLayout(design: Design): Design {
  const names = Object.keys(design.parts);
  const unplaced = names.filter((name) => !positionOf(design, name));
  if (unplaced.length === 0) return design;
  const cards = names.filter((name) => !isBar(kindOf(design, name)));
  const isMostlyUnplaced = cards.filter((name) => unplaced.includes(name)).length * 2 > cards.length;
  if (isMostlyUnplaced || unplaced.length === names.length) return moveParts(design, arrange(design));
  return unplaced.reduce((result, name) => {
    const kind = kindOf(design, name);
    return moveParts(result, [[name, (isBar(kind) && spotForBus(result, name)) || freeSpot(result, kind)]]);
  }, design);
}
