import type { ReactNode } from "react";
import { wireBetween, type WireStart } from "../../design/connect";
import { kindOf, namesIn, roleIn, wiredTo, type Design } from "../../design/document";
import { KINDS } from "../../design/kinds";
import { portsOf } from "../../design/wiring";
import { Picker, type Choice } from "../shell/Picker";
import { currentDesign, setField } from "../store/design";
import { selectedParts } from "../store/view";
import { connect } from "./editing";

const GROUPS = { power: "Power", output: "Output", bus: "Data" };

function choicesFor(design: Design, name: string, start: WireStart): Choice[] {
  const role = roleIn(design, name);
  const isEnd = role !== "link" && role !== "bus" && role !== "data_bus";
  const supplies = start === "bus" ? namesIn(design, "data_bus") : namesIn(design, "bus", "link");
  const others = isEnd ? supplies : Object.keys(design.parts);
  const wires = others.flatMap((other): Choice[] => {
    const wire = wireBetween(design, name, start, other);
    const isRefused = typeof wire === "string";
    // A link's own port goes to its bus, and its output to the part that it serves.
    const isOtherSide = !isRefused && role === "link" && (wire.part === name) !== (start === "power");
    if ((isRefused && !isEnd) || isOtherSide) return [];
    const isMade = !isRefused && wiredTo(design, wire.part, wire.port) === wire.target;
    const detail = isRefused ? wire : isMade ? "wired now" : KINDS[kindOf(design, other)!].noun;
    return [
      { group: GROUPS[start], label: other, detail, isDisabled: isRefused, run: () => connect(name, start, other) },
    ];
  });
  if (start === "output" || wiredTo(design, name, start) === undefined) return wires;
  const label = `Remove the ${GROUPS[start].toLowerCase()} wire`;
  return [...wires, { group: GROUPS[start], label, run: () => setField(["parts", name, start], undefined) }];
}

/** Wiring without a pointer. */
export default function WirePicker(): ReactNode {
  const design = currentDesign();
  const [name = ""] = selectedParts();
  const role = roleIn(design, name);
  const starts: WireStart[] =
    role === "data_bus" ? ["bus"] : role === "link" ? ["power", "output"] : portsOf(kindOf(design, name));
  return <Picker title={`Wire ${name} to…`} choices={starts.flatMap((start) => choicesFor(design, name, start))} />;
}
