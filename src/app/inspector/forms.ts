import { freeName } from "../../design/document";
import { getIn, isObject, type Json, type JsonObject } from "../../design/json";
import { parseQuantity } from "../../design/quantity";
import type { PartKind } from "../../design/kinds";
import type { StepKind } from "../../design/schema/workload";
import { withPrograms } from "../firmware/withPrograms";

/** One of the shapes that a key can take, with the value that it starts from. */
export interface Form {
  label: string;
  start: Json | undefined;
  /** Among several forms that are objects, what tells this one. */
  matches?(value: Json): boolean;
  /** For a form that needs a file: makes it for a part, in place of `start`. */
  choose?(part: string): void;
}

const none = (label: string): Form => ({ label, start: undefined });
const series = { input_file: "data.csv" };

function batteryCurve(fixed: string, key: string, values: number[]): Form[] {
  return [
    { label: "Fixed", start: fixed },
    { label: "Curve", start: { lut: { input_values: [0, 100], [key]: values } } },
    { label: "MESSY's curve", start: "messy", matches: (value) => value === "messy" },
  ];
}

const hasKey =
  (key: string) =>
  (value: Json): boolean =>
    getIn(value, [key]) !== undefined;

const hasType =
  (type: string) =>
  (value: Json): boolean =>
    getIn(value, ["type"]) === type;

function sourceValue(fixed: string, key: string, values: number[]): Form[] {
  const lut = { input_values: [100, 1000], [key]: values };
  return [
    { label: "Fixed", start: fixed },
    { label: "From a file", start: { ...series, lut } },
    { label: "Daylight", start: { daylight: { latitude: 45 }, lut }, matches: hasKey("daylight") },
    { label: "Office light", start: { office_light: {}, lut }, matches: hasKey("office_light") },
  ];
}

const profile = [none("From the states"), { label: "From a file", start: series }];

export const FORMS: Partial<Record<PartKind, Record<string, Form[]>>> = {
  battery: {
    ocv: batteryCurve("3.7 V", "voltage_values", [3, 4.2]),
    resistance: batteryCurve("0.5 Ω", "resistance_values", [2, 0.5]),
  },
  source: {
    vref: sourceValue("3.6 V", "voltage_values", [2.8, 3.2]),
    iref: sourceValue("20 uA", "current_values", [0.1, 1]),
  },
  converter: {
    lut: [none("None"), { label: "Curve", start: { input_values: [0.01, 1, 100], efficiency_values: [70, 90, 88] } }],
  },
  core: {
    profile,
    workload: [
      none("None"),
      { label: "Steps", start: { type: "steps", period: "1 s", steps: [{ run: "5 ms" }] } },
      {
        label: "Script",
        start: undefined,
        matches: hasType("script"),
        choose: (part) => withPrograms((each) => each.startScript(part)),
      },
      {
        label: "RISC-V program",
        start: undefined,
        matches: hasType("elf"),
        choose: (part) => withPrograms((each) => each.chooseProgram(part)),
      },
    ],
  },
  sensor: {
    profile,
    script: [
      none("None"),
      { label: "Script", start: undefined, choose: (part) => withPrograms((each) => each.startScript(part)) },
    ],
  },
};

/** Unless another matches, the first form is the plain one and the second the object. */
export function formOf(forms: Form[], value: Json | undefined): Form {
  return forms.find((form) => value !== undefined && form.matches?.(value)) ?? forms[isObject(value) ? 1 : 0]!;
}

export function newStep(kind: StepKind, sensor: string): JsonObject {
  const steps: Record<StepKind, JsonObject> = {
    run: { run: "1 ms" },
    cycles: { cycles: 10_000 },
    sleep: { sleep: "100 ms" },
    read: { read: sensor },
    write: { write: sensor, data: [0] },
    set: { set: sensor, state: "idle" },
  };
  return steps[kind];
}

/** Just past the last of some items that lie side by side. */
function nextPlace(items: Json[], start: string, length: string): number {
  const read = (item: Json, key: string, fallback: number): number =>
    parseQuantity(getIn(item, [key]), "bytes").value ?? fallback;
  return Math.max(0, ...items.map((item) => read(item, start, 0) + read(item, length, 1)));
}

function nextName(items: Json[], wanted: string): string {
  return freeName(wanted, (name) => items.some((item) => getIn(item, ["name"]) === name));
}

export const NEW_ITEMS: Record<string, { noun: string; start(items: Json[]): JsonObject }> = {
  registers: {
    noun: "register",
    start: (items) => ({ name: nextName(items, "REG"), offset: nextPlace(items, "offset", "size") }),
  },
  segments: {
    noun: "segment",
    start: (items) => ({ name: nextName(items, "flash"), base: "0x30000000", size: "256 KiB", access: "rx" }),
  },
  fields: {
    noun: "field",
    start: (items) => ({ name: nextName(items, "FIELD"), bit: nextPlace(items, "bit", "width") }),
  },
};
