import { InputError } from "../design/problems";

export type Pair = readonly [x: number, y: number];

/** Two places on one axis of a picture, with their values. */
export interface AxisMarks {
  pixels: [Pair, Pair];
  values: [number, number];
  isLog: boolean;
}

/** Two axes are too near to parallel below this sine of the angle between them. */
const LEAST_SINE = 0.2;
const DIGITS = 4;

function readAxis(name: string, own: AxisMarks, other: AxisMarks): (pixel: Pair) => number {
  const from = ([x0, y0]: Pair, [x1, y1]: Pair): Pair => [x1 - x0, y1 - y0];
  const cross = (a: Pair, b: Pair): number => a[0] * b[1] - a[1] * b[0];
  const [along, across] = [from(...own.pixels), from(...other.pixels)];
  if (!(Math.abs(cross(along, across)) > LEAST_SINE * Math.hypot(...along) * Math.hypot(...across)))
    throw InputError.of("Put the two marks of each axis apart, and along that axis.");
  if (own.values[0] === own.values[1]) throw InputError.of(`The two marks of the ${name} axis need different values.`);
  if (own.isLog && Math.min(...own.values) <= 0)
    throw InputError.of(`The logarithmic ${name} axis needs values above zero.`);
  const [first, second] = own.isLog ? own.values.map(Math.log10) : own.values;
  return (pixel) => {
    // Measured parallel to the other axis, so that a tilted scan reads right.
    const value = first! + ((second! - first!) * cross(from(own.pixels[0], pixel), across)) / cross(along, across);
    return Number((own.isLog ? 10 ** value : value).toPrecision(DIGITS));
  };
}

/** The points of a curve in a picture as values, by rising x. Of two at one x, the first counts. */
export function digitise(x: AxisMarks, y: AxisMarks, pixels: readonly Pair[]): Pair[] {
  const [readX, readY] = [readAxis("x", x, y), readAxis("y", y, x)];
  const points = pixels.map((pixel): Pair => [readX(pixel), readY(pixel)]).sort((a, b) => a[0] - b[0]);
  return points.filter(([input], index) => input !== points[index - 1]?.[0]);
}

/** Where voltage times current is greatest on an I-V curve that is straight between its points. */
export function maximumPowerPoint(curve: readonly Pair[]): Pair {
  const candidates = curve.flatMap(([volts, current], index): Pair[] => {
    const [nextVolts, nextCurrent] = curve[index + 1] ?? [volts, current];
    const slope = (nextCurrent - current) / (nextVolts - volts);
    const vertex = (volts - current / slope) / 2;
    const peak: Pair[] =
      slope < 0 && vertex > volts && vertex < nextVolts ? [[vertex, current + slope * (vertex - volts)]] : [];
    return [[volts, current], ...peak];
  });
  const [volts, current] = candidates.reduce((best, each) => (each[0] * each[1] > best[0] * best[1] ? each : best));
  return [Number(volts.toPrecision(DIGITS)), Number(current.toPrecision(DIGITS))];
}
