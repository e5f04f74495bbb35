import * as z from "zod";
import { LIMITS } from "../limits";
import type { Dimension } from "../quantity";
import { defaulted, optional, quantity, required } from "./fields";

export interface LutSpec {
  inputs: number[];
  outputs: number[];
}

const LUT_OUTPUTS = {
  efficiency_values: { title: "Efficiency", value: quantity("percent", { positive: true, max: 100 }) },
  voltage_values: { title: "Voltage", value: quantity("voltage") },
  current_values: { title: "Current", value: quantity("current", { min: -LIMITS.magnitude }) },
  resistance_values: { title: "Resistance", value: quantity("resistance") },
};

export type LutOutputKey = keyof typeof LUT_OUTPUTS;

function lutIssue(
  { inputs, outputs }: LutSpec,
  key: LutOutputKey,
): { path: PropertyKey[]; message: string } | undefined {
  if (inputs.length === 0) return { path: ["input_values"], message: "A LUT needs at least one point." };
  if (inputs.length > LIMITS.lutPoints) {
    return { path: ["input_values"], message: `There are ${inputs.length} points; the limit is ${LIMITS.lutPoints}.` };
  }
  if (outputs.length !== inputs.length) {
    const message = `The LUT has ${inputs.length} input_values but ${outputs.length} ${key}. Give one value for each input.`;
    return { path: [key], message };
  }
  const index = inputs.findIndex((input, at) => at > 0 && input <= inputs[at - 1]!);
  if (index < 0) return undefined;
  return {
    path: ["input_values", index],
    message: `Inputs must rise, but ${inputs[index]} follows ${inputs[index - 1]}.`,
  };
}

export function lut(key: LutOutputKey, input: Dimension = "number"): z.ZodType<LutSpec> {
  const { title, value } = LUT_OUTPUTS[key];
  const inputs = z.array(quantity(input, { min: -LIMITS.magnitude }));
  return z
    .object({
      input_values: required(inputs, "Input", "Rising. The LUT is linear between its points and flat outside them."),
      [key]: required(z.array(value), title, "One value for each input."),
    })
    .transform((raw, context) => {
      const spec = { inputs: raw.input_values!, outputs: raw[key]! };
      const issue = lutIssue(spec, key);
      if (issue) context.issues.push({ code: "custom", input: raw, ...issue });
      return spec;
    });
}

export const series = z.object({
  input_file: required(z.string().min(1), "File", "A table of samples, embedded under `files` or beside the design."),
  column: optional(z.union([z.string(), z.int()]), "Column", "The column's name, or its number from 1."),
  period: optional(
    quantity("time", { positive: true }),
    "Period",
    "Time between samples, for a file with no time column.",
  ),
  unit: optional(z.string(), "Unit", "The unit of the samples, such as uA, where the file names none."),
  at_end: defaulted(
    z.enum(["repeat", "hold", "zero"]),
    "repeat",
    "At the end",
    "After the last sample: start again, hold it, or fall to zero.",
  ),
});

export type SeriesSpec = z.output<typeof series> & { lut?: LutSpec };

export function seriesThrough(key: LutOutputKey): z.ZodType<SeriesSpec> {
  return series.extend({
    lut: optional(lut(key), "Curve", "Turns each sample, such as irradiance, into this value."),
  });
}
