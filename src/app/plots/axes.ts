import { formatSetting, scaleFor } from "../../design/format";
import { DAY_SECONDS, YEAR_SECONDS } from "../../design/quantity";
import type { Span } from "./store";

const decades = (from: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => [1, 2, 5].map((step) => step * from * 10 ** index)).flat();

/** Tick distances that are round on a clock or a calendar. */
const TIME_STEPS = [
  ...decades(1e-12, 13),
  ...[10, 20, 30, 60, 120, 300, 600, 1200, 1800],
  ...[1, 2, 3, 6, 12].map((hours) => hours * 3600),
  ...decades(DAY_SECONDS, 2),
  ...[0.25, 0.5, ...decades(1, 3)].map((years) => years * YEAR_SECONDS),
];

const MOST_TICKS = 9;

export interface TimeAxis {
  /** What the labels count from: 0, unless they would need many digits. */
  originSeconds: number;
  /** Each at its place in the span, from 0 to 1. */
  ticks: { at: number; label: string }[];
}

/** Labels are in one unit, so that they can be compared at a glance. */
export function timeAxis({ from, to }: Span): TimeAxis {
  const stepOver = (seconds: number): number => TIME_STEPS.find((each) => each >= seconds) ?? TIME_STEPS.at(-1)!;
  const step = stepOver((to - from) / MOST_TICKS);
  const [symbol, worth] = scaleFor(step >= YEAR_SECONDS / 4 ? YEAR_SECONDS : step, "time");
  const grain = step < 1 ? 1000 * worth : stepOver(10 * step);
  const originSeconds = to / worth < 1000 ? 0 : Math.floor(from / grain) * grain;
  const first = Math.ceil((from - originSeconds) / step - 1e-6);
  const count = Math.floor((to - originSeconds) / step + 1e-6) - first + 1;
  const ticks = Array.from({ length: count }, (_, index) => {
    const offset = (first + index) * step;
    const label = `${originSeconds > 0 ? "+" : ""}${Number((offset / worth).toPrecision(10))} ${symbol}`;
    return { at: (originSeconds - from + offset) / (to - from), label };
  });
  return { originSeconds, ticks };
}

/** The round values in a range, at least `leastStep` apart. */
export function roundTicks(min: number, max: number, leastStep: number): number[] {
  const step = decades(10 ** Math.floor(Math.log10(leastStep)), 2).find((each) => each >= leastStep)!;
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** At most `count` powers of ten between two that are. */
export function logTicks(min: number, max: number, count: number): number[] {
  const [low, high] = [Math.round(Math.log10(min)), Math.round(Math.log10(max))];
  const stride = Math.max(1, Math.ceil((high - low) / Math.max(1, count - 1)));
  return Array.from(
    { length: Math.floor((high - low) / stride) + 1 },
    (_, index) => 10 ** (high - index * stride),
  ).reverse();
}

function decimalsFor(resolutionSeconds: number): number {
  return Math.max(0, Math.min(12, Math.ceil(-Math.log10(resolutionSeconds) - 1e-9)));
}

/** As `3 d 04:05:06.007`. */
export function clockTime(seconds: number, resolutionSeconds: number): string {
  const [whole, fraction] = seconds.toFixed(decimalsFor(resolutionSeconds)).split(".");
  const days = Math.floor(Number(whole) / DAY_SECONDS);
  const clock = new Date((Number(whole) % DAY_SECONDS) * 1000).toISOString().slice(11, 19);
  return `${days > 0 ? `${days} d ` : ""}${clock}${fraction ? `.${fraction}` : ""}`;
}

/** As a quantity in the first minute, and then by the clock. */
export function describeInstant(seconds: number, resolutionSeconds: number): string {
  if (seconds >= 60) return clockTime(seconds, resolutionSeconds);
  return formatSetting(Number(seconds.toFixed(decimalsFor(resolutionSeconds))), "time", 13);
}
