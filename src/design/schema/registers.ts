import * as z from "zod";
import { defaulted, optional, quantity, required } from "./fields";

export const access = z.enum(["rw", "r", "w"]);
export type Access = z.output<typeof access>;

const name = required(z.string().min(1), "Name", "Its name in the memory map and the C header.");
const description = optional(z.string(), "Description", "What it is for.");

const registerField = z.object({
  name,
  bit: required(quantity("number", { whole: true }), "Bit", "The lowest bit, from 0."),
  width: defaulted(quantity("number", { whole: true, positive: true }), 1, "Width", "The number of bits."),
  description,
});

export const register = z.object({
  name,
  offset: required(quantity("bytes"), "Offset", "Bytes from the sensor's base address."),
  size: defaulted(quantity("bytes", { positive: true }), 1, "Size", "Its width in bytes."),
  access: optional(access, "Access", "Whether it is meant to be read, written or both. A run does not enforce it."),
  description,
  fields: defaulted(z.array(registerField), [], "Fields", "Named groups of bits."),
});

export type RegisterSpec = z.output<typeof register>;
