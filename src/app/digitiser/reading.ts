import type { Design } from "../../design/document";
import { addFragment } from "../../design/fragment";
import { InputError } from "../../design/problems";
import { parseQuantity, type Dimension } from "../../design/quantity";
import { digitise, maximumPowerPoint, type AxisMarks, type Pair } from "../../formats/digitise";
import { template } from "../palette/template";

export const MARK_NAMES = ["X1", "X2", "Y1", "Y2"];

/** What the user has clicked and typed. */
export interface Tracing {
  /** In the order of `MARK_NAMES`. */
  marks: (Pair | undefined)[];
  values: string[];
  isLog: boolean[];
  /** One curve for a LUT, or an I-V curve for each light level. */
  curves: { level: string; pixels: Pair[] }[];
}

function numberFrom(text: string, dimension: Dimension, field: string): number {
  const { value, error } = parseQuantity(text, dimension);
  if (value === undefined)
    throw InputError.of(text.trim() === "" ? `Give the value of ${field}.` : `${field}: ${error}`);
  return value;
}

/** Each curve's points. Throws an InputError that says what is still missing. */
export function curvesOf({ marks, values, isLog, curves }: Tracing, dimensions: readonly Dimension[]): Pair[][] {
  const unset = MARK_NAMES.findIndex((_, index) => !marks[index]);
  if (unset >= 0)
    throw InputError.of(
      `Click ${MARK_NAMES[unset]}: ${unset % 2 ? "another" : "a"} labelled tick on the ${unset < 2 ? "x" : "y"} axis.`,
    );
  const [x, y] = [0, 1].map((axis): AxisMarks => {
    const [first, second] = [2 * axis, 2 * axis + 1];
    const valueOf = (mark: number): number => numberFrom(values[mark]!, dimensions[axis]!, MARK_NAMES[mark]!);
    return { pixels: [marks[first]!, marks[second]!], values: [valueOf(first), valueOf(second)], isLog: isLog[axis]! };
  });
  const read = curves.map(({ pixels }) => digitise(x!, y!, pixels));
  if (read.some((points) => points.length < 2)) throw InputError.of("Click at least two points along each curve.");
  return read;
}

/** Each curve's light level and maximum power point, by rising light. */
export function powerPointsOf({ curves }: Tracing, read: Pair[][]): { level: number; point: Pair }[] {
  const points = curves.map(({ level }, index) => ({
    level: numberFrom(level, "number", `the light of curve ${index + 1}`),
    point: maximumPowerPoint(read[index]!),
  }));
  if (new Set(points.map(({ level }) => level)).size < points.length)
    throw InputError.of("Two curves have the same light.");
  return points.sort((a, b) => a.level - b.level);
}

export function addPanel(design: Design, points: ReturnType<typeof powerPointsOf>, isIndoors: boolean): Design {
  const light = isIndoors ? { office_light: {} } : { daylight: { latitude: 45 } };
  const input_values = points.map(({ level }) => level);
  const panel = {
    kind: "source",
    description: `Maximum power points, read from a picture of I-V curves by ${isIndoors ? "lux" : "W/m²"}.`,
    vref: { ...light, lut: { input_values, voltage_values: points.map(({ point }) => point[0]) } },
    iref: { ...light, lut: { input_values, current_values: points.map(({ point }) => point[1]) } },
  };
  return addFragment(design, template("", "", "panel", panel).fragment).design;
}
