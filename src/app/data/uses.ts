import { namesOf, type Design, type Part } from "../../design/document";
import { setWithSharedLight } from "../../design/edits";
import { addFragment, embedUnderFreeName } from "../../design/fragment";
import { getIn, isObject, objectAt, setIn, type JsonObject, type Path } from "../../design/json";
import type { Dimension } from "../../design/quantity";
import type { Incoming } from "../files/supply";
import { GENERIC_PARTS } from "../palette/genericParts";
import { panel } from "../palette/realParts";
import { template } from "../palette/template";

/** What a data file can be to a design. */
export interface Use {
  label: string;
  /** Of the series or LUT. Missing for a part that is yet to be added. */
  path?: Path;
  /** What a series measures, or a curve's input and output. A light is a plain `number`. */
  dimensions: [Dimension] | [Dimension, Dimension];
  /** Puts in the series' keys, or the LUT. */
  apply(design: Design, value: JsonObject): Design;
}

function newPart(label: string, dimension: Dimension, name: string, make: (series: Part) => Part): Use {
  const apply = (design: Design, series: JsonObject): Design => {
    // With a battery, the answer is there at once.
    const hasSupply = namesOf(design, "battery", "supercap", "source").length > 0;
    const powered = hasSupply
      ? design
      : addFragment(design, GENERIC_PARTS.find((each) => each.label === "Battery")!.fragment).design;
    return addFragment(powered, template("", "", name, make(series)).fragment).design;
  };
  return { label, dimensions: [dimension], apply };
}

/** A new file keeps the series' curve and ending. */
function series(label: string, path: Path, dimension: Dimension): Use {
  const apply = (design: Design, keys: JsonObject): Design => {
    const { lut, at_end } = objectAt(design, path);
    return setWithSharedLight(design, path, { ...keys, ...(at_end && { at_end }), ...(lut && { lut }) });
  };
  return { label, path, dimensions: [dimension], apply };
}

function curve(label: string, path: Path, input: Dimension, output: Dimension, key: string): Use {
  const apply = (design: Design, { input_values, values }: JsonObject): Design => {
    const over = [...path.slice(0, 2), "input_variable"];
    const told = key === "efficiency_values" && getIn(design, over) === undefined ? setIn(design, over, input) : design;
    return setIn(told, path, { input_values, [key]: values });
  };
  return { label, path, dimensions: [input, output], apply };
}

function usesOfPart(name: string, part: Part): Use[] {
  const at = (...keys: string[]): Path => ["parts", name, ...keys];
  const ofSource = (key: string, dimension: "current" | "voltage"): Use[] => {
    if (!isObject(getIn(part, [key, "lut"]))) return [series(`The ${dimension} of ${name}`, at(key), dimension)];
    return [
      series(key === "iref" ? `The light on ${name}` : `The light for the voltage of ${name}`, at(key), "number"),
      curve(`The ${dimension} curve of ${name}`, at(key, "lut"), "number", dimension, `${dimension}_values`),
    ];
  };
  switch (part.kind) {
    case "core":
    case "sensor":
      return [
        series(`The measured current of ${name}`, at("profile"), "current"),
        ...Object.keys(objectAt(part, ["script", "series"])).map((key) =>
          series(`The series ${key} of ${name}`, at("script", "series", key), "number"),
        ),
      ];
    case "source":
      return [...ofSource("iref", "current"), ...ofSource("vref", "voltage")];
    case "converter":
      return [
        curve(
          `The efficiency curve of ${name}`,
          at("lut"),
          part.input_variable === "voltage" ? "voltage" : "current",
          "percent",
          "efficiency_values",
        ),
      ];
    case "battery":
      return [
        curve(`The voltage curve of ${name}`, at("ocv", "lut"), "percent", "voltage", "voltage_values"),
        curve(`The resistance curve of ${name}`, at("resistance", "lut"), "percent", "resistance", "resistance_values"),
      ];
    default:
      return [];
  }
}

export function usesIn(design: Design): Use[] {
  return [
    ...Object.entries(design.parts).flatMap(([name, part]) => usesOfPart(name, part)),
    newPart("A new load with this measured current", "current", "board", (profile) => ({
      kind: "sensor",
      vref: "3.3 V",
      initial_state: "on",
      states: { on: { current: 0 } },
      profile,
    })),
    newPart("A new solar panel under this light", "number", "panel", panel),
  ];
}

/** A series' file becomes part of the design, under another name if its own is taken. */
export function importSeries(design: Design, use: Use, { name, file }: Incoming, keys: JsonObject): Design {
  const embedded = embedUnderFreeName(design, name, file);
  const given = Object.entries(keys).filter(([, value]) => value !== undefined);
  return use.apply(embedded.design, { input_file: embedded.name, ...Object.fromEntries(given) });
}
