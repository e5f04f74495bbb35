import { analyse } from "../../design/analyse";
import type { Design } from "../../design/document";
import { resolvePath, typedValue } from "../../design/dottedPaths";
import { getIn, setIn, startsWith, type Json, type Path } from "../../design/json";
import { InputError, type Place } from "../../design/problems";
import { parseQuantity, type Dimension } from "../../design/quantity";
import { designSchema } from "../../design/schema/design";
import { fieldAt } from "../../design/schema/inspect";
import { JsonText } from "../../formats/jsonText";
import { withValue } from "./withValue";

/** A field that is varied. */
export interface Parameter {
  /** The dotted path, as typed. */
  name: string;
  path: Path;
  /** Missing if the field is not a quantity. */
  dimension?: Dimension;
  isWhole: boolean;
}

export interface Value {
  /** As typed. */
  text: string;
  /** What goes into the design. */
  json: Json;
  /** In the simulator's unit (seconds for a time), if it is a quantity. */
  number?: number;
}

function dimensionAt(design: Design, path: Path): Dimension | undefined {
  // A number in the field picks the plain form of one that may also be a curve or a series.
  const field = fieldAt(designSchema, setIn(design, path, 1), path);
  return field?.dimension ?? (typeof getIn(design, path) === "number" ? "number" : undefined);
}

/** The schema keeps its ranges to itself, so it is asked about a fraction. */
function needsWholeNumber(design: Design, path: Path): boolean {
  const present = parseQuantity(getIn(design, path), "number").value ?? 1;
  return [present + 0.5, present - 0.5].some((fraction) =>
    analyse(withValue(design, path, fraction)).problems.some(
      (problem) => startsWith(problem.path, path) && problem.message.includes("whole number"),
    ),
  );
}

export function parameterAt(design: Design, name: string, place?: Place): Parameter {
  const path = resolvePath(design, name, place);
  if (path[0] === "milliwatt" || (path[0] === "parts" && path.length < 3))
    throw InputError.of(`${name} cannot be varied. Name one field, such as parts.cell.capacity.`, place);
  const dimension = dimensionAt(design, path);
  const isWhole = dimension === "bytes" || (dimension === "number" && needsWholeNumber(design, path));
  return { name, path, dimension, isWhole };
}

/** A value that does not fit the field is kept: the run says what is wrong with it. */
export function valueOf(design: Design, { name, path, dimension }: Parameter, text: string, place?: Place): Value {
  const json = typedValue(design, path, text, (given) => new JsonText(given, place?.file ?? name).value);
  return { text, json, number: dimension && parseQuantity(json, dimension).value };
}

/** One end of a range. */
export function boundOf(design: Design, parameter: Parameter, text: string, place?: Place): Required<Value> {
  const { name, dimension, isWhole } = parameter;
  if (!dimension) throw InputError.of(`${name} is not a quantity, so it has no range.`, place);
  const { value, error } = parseQuantity(text, dimension);
  if (error !== undefined) throw InputError.of(error, place);
  if (isWhole && !Number.isInteger(value)) throw InputError.of(`${name} takes whole numbers, not ${text}.`, place);
  return { ...valueOf(design, parameter, text.trim(), place), number: value };
}
