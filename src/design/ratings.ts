import { formatSetting } from "./format";
import { hasRole } from "./kinds";
import { volts } from "./kinds/kind";
import { warning, type Problem } from "./problems";
import { specsIn, supplyOf, type Specs } from "./specs";

/** A voltage found at a threshold may lie this far past it. */
const ROUNDING_VOLTS = 1e-9;

/** Why a supply that ranges from `lowest` to `highest` breaks the part's stated range, if it does. */
export function supplyWarning(
  name: string,
  { supply_min: min = 0, supply_max: max = Infinity }: { supply_min?: number; supply_max?: number },
  lowest: number,
  highest: number,
): Problem | undefined {
  const isLow = lowest < min - ROUNDING_VOLTS;
  if (!isLow && highest <= max + ROUNDING_VOLTS) return undefined;
  const [key, found, side, limit] = isLow
    ? ["supply_min", lowest, "below", min]
    : ["supply_max", highest, "above", max];
  return warning(
    ["parts", name, key],
    `"${name}" gets ${volts(found)}, ${side} its supply range, which ends at ${volts(limit)}.`,
  );
}

export function overloadWarning(
  name: string,
  { max_current: limit = Infinity }: { max_current?: number },
  currentMa: number,
): Problem | undefined {
  if (currentMa <= limit) return undefined;
  const message = `"${name}" carries ${formatSetting(currentMa, "current")}, above its maximum of ${formatSetting(limit, "current")}.`;
  return warning(["parts", name, "max_current"], message);
}

/** Ratings that the fixed voltages and state currents already break. A run finds the rest. */
export function* ratingProblems(specs: Specs): Generator<Problem | undefined> {
  for (const [name, part] of specsIn(specs, "load", "bus")) {
    const supply = supplyOf(specs, part);
    if (!supply) continue;
    const { link, converter, linkName, rail } = supply;
    if (converter && rail.vref !== undefined) yield supplyWarning(linkName!, converter, rail.vref, rail.vref);
    if (!hasRole(part, "load")) continue;
    const supplyVolts = converter ? part.vref : link ? undefined : rail.vref;
    if (supplyVolts !== undefined) yield supplyWarning(name, part, supplyVolts, supplyVolts);
    const peakMa = Object.values(part.states).reduce((peak, { current = 0 }) => Math.max(peak, current), 0);
    if (converter && !part.profile) yield overloadWarning(linkName!, converter, peakMa);
  }
}
