import { specsOf, type Specs } from "../../design/specs";
import { allSignals, defaultSignals, splitSignal } from "../../simulation/probes";
import { usePlots } from "./store";

/** More lines than this in one plot cannot be told apart. */
const DEFAULT_PARTS = 8;
/** Past this, recording every part for the canvas would slow the run down many times. */
const RECORDED_PARTS = 40;

const loadsOf = (specs: Specs): string[] => specsOf(specs, "core", "sensor").map(([name]) => name);

/** In the order of the parts. */
export function shownSignals(specs: Specs, choices = usePlots.getState().choices): string[] {
  const others = [specsOf(specs, "source"), specsOf(specs, "battery", "supercap")].map((parts) =>
    parts.map(([name]) => name),
  );
  const parts = new Set([loadsOf(specs), ...others].flatMap((names) => names.slice(0, DEFAULT_PARTS)));
  const states = loadsOf(specs).map((name) => `${name}.state`);
  const defaults = new Set([...defaultSignals(specs), ...states].filter((signal) => parts.has(splitSignal(signal)[0])));
  // With no battery, the voltage to watch is that of the main bus.
  const [main] = specsOf(specs, "power_bus").find(([, bus]) => bus.power === undefined) ?? [];
  if (![...defaults].some((signal) => signal.endsWith(".voltage"))) defaults.add(`${main}.voltage`);
  return allSignals(specs).filter((signal) => choices.get(signal) ?? defaults.has(signal));
}

/** What the plots show, and what the canvas shows at their cursor. */
export function recordedSignals(specs: Specs): string[] {
  const forCanvas = [...defaultSignals(specs), ...loadsOf(specs).map((name) => `${name}.state`)];
  const isSmall = specsOf(specs, "core", "sensor", "source", "battery", "supercap").length <= RECORDED_PARTS;
  return [...new Set([...shownSignals(specs), ...(isSmall ? forCanvas : [])])];
}

/** The parts whose current or power is plotted: those that a span is measured for. */
export function measuredParts(specs: Specs): string[] {
  const flows = shownSignals(specs).filter((signal) => /\.(current|power)$/.test(signal));
  return [...new Set(flows.map((signal) => splitSignal(signal)[0]))];
}

/** A closer look also takes what measuring needs, so that one new simulation serves both. */
export function detailSignals(specs: Specs): string[] {
  const flows = measuredParts(specs).flatMap((part) => [`${part}.current`, `${part}.power`]);
  return [...new Set([...recordedSignals(specs), ...flows])];
}
