import type { ReactNode } from "react";
import { kindOf, namesOf, wiredTo, type Design } from "../../design/document";
import { wireBetween } from "../../design/edits";
import { KINDS } from "../../design/kinds";
import { portsOf } from "../../design/wiring";
import { Picker, type Choice } from "../shell/Picker";
import { currentDesign, setField } from "../store/design";
import { selectedParts } from "../store/view";
import { connect } from "./editing";
import type { HandleId } from "./PartViews";

const GROUPS = { power: "Power", output: "Output", bus: "Data" };

function choicesFor(design: Design, name: string, start: HandleId): Choice[] {
  const kind = kindOf(design, name);
  const isEnd = kind !== "converter" && !kind?.endsWith("_bus");
  const others = isEnd
    ? namesOf(design, ...(start === "bus" ? (["functional_bus"] as const) : (["power_bus", "converter"] as const)))
    : Object.keys(design.parts);
  const wires = others.flatMap((other): Choice[] => {
    const wire = wireBetween(design, name, start, other);
    const isRefused = typeof wire === "string";
    // A converter's own port goes to its bus, and its output to the part that it serves.
    const isOtherSide = !isRefused && kind === "converter" && (wire.part === name) !== (start === "power");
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
  const kind = kindOf(design, name);
  const starts: HandleId[] =
    kind === "functional_bus" ? ["bus"] : kind === "converter" ? ["power", "output"] : portsOf(kind);
  return <Picker title={`Wire ${name} to…`} choices={starts.flatMap((start) => choicesFor(design, name, start))} />;
}
