import { type Design, type Part } from "../../design/document";

/** An entry of the part library. */
export interface Template {
  group: string;
  label: string;
  /** What it adds: one part or several, with their files. */
  fragment: Design;
  /** The fragment as it suits a design. */
  suit?(design: Design): Design;
  /** For a load with no voltage of its own to keep. */
  takesBusVoltage?: boolean;
  /** Set for one that the user saved. */
  id?: number;
}

export function template(group: string, label: string, name: string, part: Part): Template {
  return { group, label, fragment: { milliwatt: 1, parts: { [name]: part } } };
}

export function load(group: string, label: string, name: string, part: Part): Template {
  return { ...template(group, label, name, { kind: part.kind, vref: "3.3 V", ...part }), takesBusVoltage: true };
}

export const PERIODIC_WORK = { type: "steps", period: "1 s", steps: [{ run: "5 ms" }] };
