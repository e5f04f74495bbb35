import { formatSetting } from "./format";
import { error, warning, type Problem } from "./problems";
import type { PartSpec } from "./schema/parts";
import { specOf, specsOf, type Specs } from "./specs";

/** The state of every core and sensor while a supercapacitor has cut them off. */
export const UNPOWERED = "unpowered";

const volts = (value: number): string => formatSetting(value, "voltage");

export function* supercapProblems(specs: Specs): Generator<Problem> {
  const supercaps = specsOf(specs, "supercap");
  for (const [name, spec] of supercaps) {
    if (spec.v_on <= spec.v_off) {
      const message = `"v_on" (${volts(spec.v_on)}) must be above "v_off" (${volts(spec.v_off)}), or the loads would lose power as they start.`;
      yield error(["parts", name, "v_on"], message);
    }
    for (const key of ["v_on", "v_init"] as const) {
      if (spec[key] <= spec.v_max) continue;
      const message = `"${key}" (${volts(spec[key])}) is above "v_max" (${volts(spec.v_max)}), which "${name}" never passes.`;
      yield error(["parts", name, key], message);
    }
    if (specOf(specs, spec.power, "converter")?.type === "linear" && specsOf(specs, "source").length > 0) {
      const message = `"${name}" cannot be charged through the linear converter "${spec.power}". Make that switching.`;
      yield warning(["parts", name, "power"], message);
    }
  }
  if (supercaps.length === 0) return;
  for (const [name, { states }] of specsOf(specs, "core", "sensor")) {
    if (!Object.hasOwn(states, UNPOWERED)) continue;
    const message = `With a supercapacitor, "${UNPOWERED}" is the state of a part that has lost power. Give this state another name.`;
    yield error(["parts", name, "states", UNPOWERED], message);
  }
}

/** The specs with `UNPOWERED` as the last state of each core and sensor, if there is a supercapacitor. */
export function withUnpoweredStates(specs: Specs): Specs {
  if (specsOf(specs, "supercap").length === 0) return specs;
  const loads = specsOf(specs, "core", "sensor").map(([name, spec]): [string, PartSpec] => {
    return [name, { ...spec, states: { ...spec.states, [UNPOWERED]: { current: 0 } } }];
  });
  return new Map([...specs, ...loads]);
}
