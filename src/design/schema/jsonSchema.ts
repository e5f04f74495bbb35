import * as z from "zod";
import type { Json, JsonObject } from "../json";
import { bareUnit } from "../quantity";
import { dimensions, fieldInfo, variantRules } from "./fields";

type Schema = z.core.$ZodType;

function shapeOf(schema: Schema): JsonObject {
  const dimension = dimensions.get(schema)?.dimension;
  if (dimension) {
    const unit = bareUnit(dimension);
    return { type: ["number", "string"], description: unit && `A bare number is in ${unit}.` };
  }
  const options = variantRules.get(schema)?.options ?? (schema instanceof z.ZodUnion ? schema.options : undefined);
  if (options) return options.length === 1 ? toJsonSchema(options[0]!) : { anyOf: options.map(toJsonSchema) };
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNonOptional || schema instanceof z.ZodPrefault)
    return toJsonSchema(schema.unwrap());
  if (schema instanceof z.ZodPipe) return toJsonSchema(schema.in);
  if (schema instanceof z.ZodArray) return { type: "array", items: toJsonSchema(schema.element) };
  if (schema instanceof z.ZodRecord) return { type: "object", additionalProperties: toJsonSchema(schema.valueType) };
  if (schema instanceof z.ZodObject) {
    const fields: [string, Schema][] = Object.entries(schema.shape);
    return {
      type: "object",
      properties: Object.fromEntries(fields.map(([key, field]) => [key, toJsonSchema(field)])),
      required: fields.filter(([, field]) => field instanceof z.ZodNonOptional).map(([key]) => key),
    };
  }
  if (schema instanceof z.ZodEnum) return { enum: schema.options };
  if (schema instanceof z.ZodLiteral) return { enum: [...schema.values] as Json[] };
  const { type } = schema._zod.def;
  return ["string", "number", "boolean", "null"].includes(type) ? { type } : {};
}

/** The keys, choices and help of a schema, for an editor to complete from. zod's own export cannot see through variants. */
export function toJsonSchema(schema: Schema): JsonObject {
  const shape = shapeOf(schema);
  const info = fieldInfo.get(schema);
  if (!info) return shape;
  const description = [info.help, shape.description].filter(Boolean).join(" ");
  return { ...shape, title: info.title, description, ...(info.fallback !== undefined && { default: info.fallback }) };
}
