import { getPart, kindOf, wiredTo, type Design, type Part, type Port } from "../../design/document";
import { isPartKind, roleOf } from "../../design/kinds";
import { quote } from "../../design/problems";
import { portsOf } from "../../design/wiring";
import { Names } from "./names";
import { adHocConnection, connectionName, transactionalPort, type Initiative, type PortEnd } from "./standard";
import type { XmlElement } from "./xmlReader";
import type { Tag } from "./xmlWriter";

/** A power wire is a voltage and a current; a data wire carries transactions. */
const SIGNALS = [
  { key: "power", name: "V", type: "double" },
  { key: "power", name: "I", type: "double" },
  { key: "bus", name: "data", type: "tlm_generic_payload" },
] as const;

type Signal = (typeof SIGNALS)[number];

const isLink = ({ kind }: Part): boolean => isPartKind(kind) && roleOf(kind) === "link";

/** The port at which a part's own `power` or `bus` starts. */
function ownPort(part: Part, { key, name }: Signal): string {
  return key === "power" && isLink(part) ? `${name}_in` : name;
}

function initiativesOf(part: Part, { name }: Signal): [own: Initiative, far: Initiative] {
  const provides = name === "I" || (name === "data" && part.kind !== "core");
  return provides ? ["provides", "requires"] : ["requires", "provides"];
}

/** The part that a key names, if there is one. Any other value stays a parameter. */
export function wireOf(design: Design, name: string, key: string): string | undefined {
  const target = key === "power" || key === "bus" ? wiredTo(design, name, key) : undefined;
  return getPart(design, target) ? target : undefined;
}

/** The ports of each part and the connections between them. `ids` has each part's instance name. */
export function writeWires(
  design: Design,
  ids: ReadonlyMap<string, string>,
): { ports: Map<string, Map<string, Tag>>; connections: Tag[] } {
  const ports = new Map([...ids.keys()].map((name) => [name, new Map<string, Tag>()]));
  const connections: Tag[] = [];
  const connectionNames = new Names();
  for (const [name, id] of ids) {
    const part = getPart(design, name)!;
    for (const signal of SIGNALS) {
      const target = wireOf(design, name, signal.key);
      if (target === undefined && !portsOf(kindOf(design, name)).includes(signal.key)) continue;
      const [own, far] = initiativesOf(part, signal);
      const from: PortEnd = [id, ownPort(part, signal)];
      ports.get(name)!.set(from[1], transactionalPort(from[1], own, signal.type));
      if (target === undefined) continue;
      const output = `${signal.name}_out`;
      const endsAtLink = signal.key === "power" && isLink(getPart(design, target)!);
      const port = !endsAtLink ? `${signal.name}_${id}` : ports.get(target)!.has(output) ? `${output}_${id}` : output;
      const to: PortEnd = [ids.get(target)!, port];
      ports.get(target)!.set(port, transactionalPort(port, far, signal.type));
      connections.push(adHocConnection(connectionNames.take(connectionName(from, to)), [from, to]));
    }
  }
  return { ports, connections };
}

export interface WiredInstance {
  /** The part's name. */
  name: string;
  part: Part;
  portNames: ReadonlySet<string>;
}

/** For each instance's part, what its `power` and `bus` name; and the connections that are no such wire. */
export function readWires(
  root: XmlElement,
  instances: ReadonlyMap<string, WiredInstance>,
): { wires: Map<string, Map<Port, string>>; ignored: XmlElement[] } {
  const wires = new Map([...instances.values()].map(({ name }) => [name, new Map<Port, string>()]));
  const ignored = root.all("interconnections", "interconnection");
  for (const connection of root.all("adHocConnections", "adHocConnection")) {
    const ends = connection.all("portReferences", "internalPortReference").map((reference) => {
      const id = reference.attribute("componentInstanceRef") ?? reference.attribute("componentRef") ?? "";
      const port = reference.attribute("portRef") ?? "";
      const instance = instances.get(id) ?? reference.refuse(`The design has no instance ${quote(id)}.`);
      if (!instance.portNames.has(port)) reference.refuse(`The instance ${quote(id)} has no port ${quote(port)}.`);
      return { name: instance.name, key: SIGNALS.find((signal) => ownPort(instance.part, signal) === port)?.key };
    });
    const targets = new Set(ends.filter(({ key }) => key === undefined).map(({ name }) => name));
    const starts = ends.filter(({ key }) => key !== undefined);
    if (targets.size !== 1 || starts.length === 0) {
      ignored.push(connection);
      continue;
    }
    const [target] = targets;
    for (const { name, key } of starts) {
      const earlier = wires.get(name)!.get(key!) ?? target;
      if (earlier !== target) {
        connection.refuse(`The ${key} of ${quote(name)} is wired to both ${quote(earlier)} and ${quote(target)}.`);
      }
      wires.get(name)!.set(key!, target!);
    }
  }
  return { wires, ignored };
}
