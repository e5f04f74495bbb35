import { getPart, type Design, type Part } from "../../design/document";
import { addPart } from "../../design/edits";
import type { PartKind } from "../../design/schema/parts";
import { mainBusOf } from "../../design/wiring";
import { freeSpot, moveParts, type Point } from "../canvas/layout";
import { edit } from "../store/design";
import { fitCanvas, select } from "../store/view";

export interface Template {
  group: string;
  label: string;
  name: string;
  part: Part & { kind: PartKind };
}

export const DRAG_TYPE = "application/x-milliwatt-part";

const peripheral = { kind: "sensor", vref: "3.3 V", initial_state: "idle" } as const;

export const TEMPLATES: Template[] = [
  {
    group: "Loads",
    label: "Core",
    name: "mcu",
    part: {
      kind: "core",
      vref: "3.3 V",
      states: { active: { current: "3 mA" }, sleep: { current: "3 uA" } },
      workload: { type: "steps", period: "1 s", steps: [{ run: "5 ms" }] },
    },
  },
  {
    group: "Loads",
    label: "Sensor",
    name: "sensor",
    part: {
      ...peripheral,
      register_memory: 256,
      states: {
        idle: { current: "5 uA" },
        read: { current: "0.5 mA", delay: "10 ms" },
        write: { current: "0.5 mA", delay: "2 ms" },
      },
    },
  },
  {
    group: "Loads",
    label: "Radio",
    name: "radio",
    part: {
      ...peripheral,
      register_memory: 128,
      states: {
        idle: { current: "1 uA" },
        write: { current: "1.5 mA", delay: "2 ms", next: "send" },
        send: { current: "10 mA", delay: "20 ms" },
      },
    },
  },
  {
    group: "Energy",
    label: "Battery",
    name: "cell",
    part: { kind: "battery", capacity: "200 mAh", ocv: "3.7 V", resistance: "0.5 Ω" },
  },
  { group: "Energy", label: "Source", name: "source", part: { kind: "source", vref: "3.6 V", iref: "20 uA" } },
  { group: "Converters", label: "Switching", name: "dcdc", part: { kind: "converter", efficiency: 90 } },
  {
    group: "Converters",
    label: "Linear (LDO)",
    name: "ldo",
    part: { kind: "converter", type: "linear", quiescent: "1 uA" },
  },
  { group: "Buses", label: "Power bus", name: "rail", part: { kind: "power_bus", vref: "3.3 V" } },
  { group: "Buses", label: "Functional bus", name: "data", part: { kind: "functional_bus" } },
];

/** A new load starts at the main bus's voltage, so that wiring it there raises no warning. */
function suited(design: Design, part: Template["part"]): Part {
  const vref = getPart(design, mainBusOf(design))?.vref;
  return vref !== undefined && (part.kind === "core" || part.kind === "sensor") ? { ...part, vref } : part;
}

export function addFromTemplate({ name: wanted, part }: Template, position?: Point): void {
  let added = "";
  edit((before) => {
    const { design, name } = addPart(before, wanted, suited(before, part));
    added = name;
    return moveParts(design, [[name, position ?? freeSpot(before, part.kind)]]);
  });
  select([added]);
  if (!position) fitCanvas();
}
