import { dataFileUses } from "../../design/dataFileUses";
import { getPart, type Design } from "../../design/document";
import { getIn, objectAt, textAt } from "../../design/json";
import { partOf } from "../../design/problems";
import { Bundle, missingDataFile, type Export, type ReadFile } from "../dataFiles";
import { portablePath } from "../paths";
import { wireOf, writeWires } from "./connections";
import { bytesOfEmbedded } from "./embedded";
import { memoryMapsTag } from "./memoryMap";
import { Names, libraryName } from "./names";
import { componentInstance, formatDocument, instantiations, views, type Vlnv } from "./standard";
import { OWN_NAMESPACE, OWN_VENDOR, entriesOf, keyOrderTag, ownTag, splitKeys } from "./values";
import { ipxact, ipxactGroup, type Tag } from "./xmlWriter";

const NAMESPACES = { "xmlns:milliwatt": OWN_NAMESPACE };
const INSTANTIATION = "tlm-interface";
const FILE_SET = "data";

class Exporter implements Export {
  readonly losses: Export["losses"] = [];
  private readonly bundle = new Bundle();
  readonly files = this.bundle.files;
  private readonly library: string;
  /** Each part's name as an instance and as a component. */
  private readonly ids = new Map<string, string>();
  /** Where each embedded file, and each file from beside the design, lies in the export. */
  private readonly embedded = new Map<string, string>();
  private readonly beside = new Map<string, string>();
  private readonly filesOfPart = new Map<string, Set<string>>();

  constructor(
    private readonly design: Design,
    readFile: ReadFile,
  ) {
    this.library = libraryName(design);
    const names = new Names();
    const [top, catalog] = ["design", "catalog"].map((kind) => names.take(`${this.library}_${kind}`)) as [
      string,
      string,
    ];
    for (const name of Object.keys(design.parts)) this.ids.set(name, names.take(name));
    const [topFile, catalogFile] = [`${this.library}_design.xml`, `${this.library}_catalog.xml`];
    for (const path of [topFile, catalogFile, ...[...this.ids.values()].map((id) => this.fileOf(id))])
      this.bundle.reserve(path);
    this.addDataFiles(readFile);

    const { ports, connections } = writeWires(design, this.ids);
    for (const [name, id] of this.ids)
      this.bundle.putText(this.fileOf(id), this.component(name, [...ports.get(name)!.values()]));
    this.bundle.putText(topFile, formatDocument("design", this.vlnv(top), this.designBody(connections), NAMESPACES));
    const entry = (name: string, file: string): Tag =>
      ipxact("ipxactFile", [ipxact("vlnv", [], this.vlnv(name)), ipxact("name", file)]);
    const components = [...this.ids.values()].map((id) => entry(id, this.fileOf(id)));
    const lists = [ipxactGroup("components", components), ipxact("designs", [entry(top, topFile)])];
    this.bundle.putText(catalogFile, formatDocument("catalog", this.vlnv(catalog), lists));
  }

  private vlnv(name: string): Vlnv {
    return { vendor: OWN_VENDOR, library: this.library, name, version: "1.0" };
  }

  private fileOf(id: string): string {
    return `${this.library}_${id}_component.xml`;
  }

  private addDataFiles(readFile: ReadFile): void {
    const uses = dataFileUses(this.design);
    for (const use of uses) {
      if (getIn(this.design, ["files", use.name]) !== undefined || this.beside.has(use.name)) continue;
      const bytes = readFile(use.name);
      if (bytes) this.beside.set(use.name, this.bundle.add(use.name, bytes));
      else this.losses.push(missingDataFile(use));
    }
    for (const name of Object.keys(objectAt(this.design, ["files"]))) {
      const bytes = bytesOfEmbedded(this.design, name);
      if (bytes) this.embedded.set(name, this.bundle.add(name, bytes));
    }
    for (const { path, name } of uses) {
      const [part, file] = [partOf({ path }), this.embedded.get(name) ?? this.beside.get(name)];
      if (part === undefined || file === undefined) continue;
      this.filesOfPart.set(part, (this.filesOfPart.get(part) ?? new Set<string>()).add(file));
    }
  }

  private component(name: string, ports: Tag[]): string {
    const part = getPart(this.design, name)!;
    const vlnv = this.vlnv(this.ids.get(name)!);
    const memoryMaps = memoryMapsTag(part);
    const ownKeys = entriesOf(part).filter(
      ([key]) => wireOf(this.design, name, key) === undefined && !(key === "registers" && memoryMaps?.holdsRegisters),
    );
    const { parameters, trees } = splitKeys(ownKeys, "moduleParameter");
    const files = [...(this.filesOfPart.get(name) ?? [])].map((path) =>
      ipxact("file", [ipxact("name", path), ipxact("fileType", "unknown")]),
    );
    const fileSet = files.length > 0 ? FILE_SET : undefined;
    const body = [
      memoryMaps?.tag,
      ipxact("model", [
        views(INSTANTIATION),
        instantiations(INSTANTIATION, vlnv, parameters, fileSet),
        ipxactGroup("ports", ports),
      ]),
      fileSet && ipxact("fileSets", [ipxact("fileSet", [ipxact("name", fileSet), ...files])]),
      ipxact("vendorExtensions", [...trees, keyOrderTag(part)]),
    ];
    return formatDocument("component", vlnv, body, NAMESPACES);
  }

  private designBody(connections: Tag[]): (Tag | undefined)[] {
    const instances = [...this.ids].map(([name, id]) =>
      componentInstance(
        id,
        this.vlnv(id),
        name === id ? undefined : ipxact("vendorExtensions", [ownTag("partName", name)]),
      ),
    );
    const ownKeys = entriesOf(this.design).filter(([key]) => key !== "parts");
    const { parameters, trees } = splitKeys(ownKeys, "parameter", (path) => {
      const isContent = path.length === 3 && path[0] === "files" && (path[2] === "text" || path[2] === "base64");
      return isContent && textAt(this.design, path) !== undefined ? this.embedded.get(String(path[1])) : undefined;
    });
    const moved = [...this.beside].filter(([name, path]) => path !== portablePath(name));
    return [
      ipxactGroup("componentInstances", instances),
      ipxactGroup("adHocConnections", connections),
      ipxactGroup("parameters", parameters),
      ipxact("vendorExtensions", [
        ...trees,
        moved.length > 0 ? ownTag("movedFiles", Object.fromEntries(moved)) : undefined,
        keyOrderTag(this.design),
      ]),
    ];
  }
}

/** IEEE 1685-2022: a design, a catalog, a component for each part, and the data files. */
export function exportIpxact(design: Design, readFile: ReadFile): Export {
  const { files, losses } = new Exporter(design, readFile);
  return { files, losses };
}
