import { formatSetting, scaleFor } from "../../design/format";
import { DAY_SECONDS, YEAR_SECONDS } from "../../design/quantity";

const decades = (from: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => [1, 2, 5].map((step) => step * from * 10 ** index)).flat();

/** Tick distances that are round on a clock or a calendar. */
export const TIME_STEPS = [
  ...decades(1e-12, 13),
  ...[10, 20, 30, 60, 120, 300, 600, 1200, 1800],
  ...[1, 2, 3, 6, 12].map((hours) => hours * 3600),
  ...decades(DAY_SECONDS, 2),
  ...[0.25, 0.5, ...decades(1, 3)].map((years) => years * YEAR_SECONDS),
];

/** Labels in one unit, so that they can be compared at a glance. */
export function timeLabels(ticks: number[], step: number, prefix: string): string[] {
  const [symbol, worth] = scaleFor(step >= YEAR_SECONDS / 4 ? YEAR_SECONDS : step, "time");
  return ticks.map((tick) => `${prefix}${Number((tick / worth).toPrecision(10))} ${symbol}`);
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

/** An instant with enough digits to tell it from its neighbours in a window of `spanSeconds`. */
export function describeInstant(seconds: number, spanSeconds: number): string {
  const digits = 4 + Math.max(0, Math.ceil(Math.log10(seconds / spanSeconds || 1)));
  return formatSetting(seconds, "time", Math.min(digits, 15));
}
