import { asDesign, type Part } from "../../design/document";
import { asText, objectAt, type Json, type Path } from "../../design/json";
import { LIMITS } from "../../design/limits";
import { note, quote, warning, type Place, type Problem } from "../../design/problems";
import type { ReadFile } from "../dataFiles";
import { withPlaces } from "../designFile";
import { readerBeside } from "../folder";
import { leavesFolder } from "../paths";
import { MemoryMaps } from "./addressBlocks";
import { sensorFrom, type ComponentPart } from "./component";
import { readWires, type WiredInstance } from "./connections";
import { embeddedValue } from "./embedded";
import type { ImportedDesign } from "./importedDesign";
import { importMessyLayout, isMessyLayout } from "./importMessyLayout";
import type { Library } from "./library";
import { keysFromMemoryMap } from "./memoryMap";
import { Scope } from "./scope";
import { moduleParametersOf, vlnvOf } from "./standard";
import {
  OWN_VENDOR,
  inKeyOrder,
  keyOf,
  keyOrderOf,
  readOwn,
  readParameter,
  readTree,
  treesOf,
  type ReadLink,
} from "./values";
import type { XmlElement } from "./xmlReader";

/** The keys of a design or a part, each with the element that it came from. */
class Keys {
  readonly values = new Map<string, Json>();
  private readonly elements = new Map<string, XmlElement>();

  constructor(
    readonly owner: XmlElement,
    parameters: XmlElement[],
    scope: Scope,
    readLink?: ReadLink,
  ) {
    for (const each of parameters)
      this.add(each.required("name").text, readParameter(each, scope), scope.valueElementOf(each));
    for (const tree of treesOf(owner)) this.add(keyOf(tree), readTree(tree, readLink), tree);
  }

  private add(key: string, value: Json, element: XmlElement): void {
    if (this.values.has(key)) element.refuse(`The key ${quote(key)} appears twice. Rename or remove one.`);
    if (depthOf(value) > LIMITS.nesting) element.refuse(`Values nest over ${LIMITS.nesting} deep.`);
    this.values.set(key, value);
    this.elements.set(key, element);
  }

  placeOf([key, ...rest]: Path): Place {
    const element = this.elements.get(String(key));
    return element ? nearestTo(rest, element).place : { file: this.owner.place.file };
  }
}

/** The element of a tree at `path`, or the nearest one around it. */
function nearestTo([step, ...rest]: Path, tree: XmlElement): XmlElement {
  const child = typeof step === "number" ? tree.children[step] : tree.children.find((each) => keyOf(each) === step);
  return child ? nearestTo(rest, child) : tree;
}

function depthOf(value: Json | undefined): number {
  if (typeof value !== "object" || value === null) return 0;
  return 1 + Object.values(value).reduce<number>((deepest, child) => Math.max(deepest, depthOf(child)), 0);
}

function readComponent(root: XmlElement, scope: Scope): ComponentPart & { keys?: Keys } {
  const order = keyOrderOf(root);
  if (!order && vlnvOf(root).vendor !== OWN_VENDOR) return sensorFrom(root, scope);
  const keys = new Keys(root, moduleParametersOf(root), scope);
  const part = inKeyOrder(new Map([...keys.values, ...keysFromMemoryMap(new MemoryMaps(root, scope).blocks)]), order);
  return { name: vlnvOf(root).name, part, assumptions: [], keys };
}

/** A component on its own: the part that Milliwatt exported, or else a sensor. */
export function importComponent(root: XmlElement): ComponentPart {
  const { name, part, assumptions } = readComponent(root, new Scope(root));
  return { name, part, assumptions };
}

function pathInside(element: XmlElement, path: string): string {
  return leavesFolder(path) ? element.refuse(`The file ${quote(path)} lies outside the design's folder.`) : path;
}

function importOwnLayout(root: XmlElement, library: Library): ImportedDesign {
  const readBeside = readerBeside(library.folder, root.place.file);
  const header = new Keys(root, root.all("parameters", "parameter"), new Scope(root), (element, href) => {
    const bytes =
      readBeside(pathInside(element, href)) ??
      element.refuse(`The file ${quote(href)} is missing. Put it beside the design.`);
    return embeddedValue(element.name, bytes);
  });
  const read = new Map<string, { component: XmlElement; keys?: Keys }>();
  const placeOf = (path: Path): Place => {
    const source = path[0] === "parts" ? read.get(String(path[1])) : undefined;
    return source
      ? (source.keys?.placeOf(path.slice(2)) ?? { file: source.component.place.file })
      : header.placeOf(path);
  };
  // A newer version is refused before its components are read.
  withPlaces(placeOf, () => asDesign({ milliwatt: header.values.get("milliwatt"), parts: {} }));

  const notes: Problem[] = [];
  const instances = new Map<string, WiredInstance>();
  for (const element of root.all("componentInstances", "componentInstance")) {
    const { name: id, component, scope } = library.instanceOf(element);
    const name = asText(readOwn(element, "partName") ?? id);
    if (instances.has(id) || read.has(name)) element.refuse(`Two instances are named ${quote(name)}. Rename one.`);
    const { part, assumptions, keys } = readComponent(component, scope);
    const portNames = new Set(component.all("model", "ports", "port", "name").map(({ text }) => text));
    instances.set(id, { name, part, portNames });
    read.set(name, { component, keys });
    notes.push(...assumptions.map((message) => note(["parts", name], message)));
  }
  const { wires, ignored } = readWires(root, instances);
  for (const connection of ignored) {
    const message = `The connection ${quote(connection.first("name")?.text)} is no power or data wire, and is left out.`;
    notes.push({ ...warning([], message), place: connection.place });
  }
  const parts = [...instances.values()].map(({ name, part }): [string, Part] => {
    const values = new Map([...(Object.entries(part) as [string, Json][]), ...wires.get(name)!]);
    return [name, inKeyOrder(values, keyOrderOf(read.get(name)!.component))];
  });
  const json = inKeyOrder(new Map(header.values).set("parts", Object.fromEntries(parts)), keyOrderOf(root));
  const moved = new Map(
    Object.entries(objectAt(readOwn(root, "movedFiles"), [])).map(([name, path]) => [
      name,
      pathInside(root, String(path)),
    ]),
  );
  const readFile: ReadFile = (name) => readBeside(moved.get(name) ?? name);
  return { design: withPlaces(placeOf, () => asDesign(json)), notes, placeOf, readFile };
}

/** Opens a design in Milliwatt's layout or in MESSY's. */
export function importIpxact(root: XmlElement, library: Library): ImportedDesign {
  const count = root.all("componentInstances", "componentInstance").length;
  if (count > LIMITS.parts) root.refuse(`There are ${count} instances; the limit is ${LIMITS.parts}.`);
  if (root.all("parameters", "parameter", "name").some(({ text }) => text === "milliwatt"))
    return importOwnLayout(root, library);
  if (isMessyLayout(root)) return importMessyLayout(root, library);
  return root.refuse(
    "This IP-XACT design comes from neither Milliwatt nor MESSY, so it has no power tree. Its components can be added to a design one by one.",
  );
}
