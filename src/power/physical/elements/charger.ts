import type { PartSpec } from "../../../design/kinds";
import { GIVES_WAY } from "../branch";
import { Efficiency } from "../efficiency";
import { linkLaw, regulator, type LinkLaw } from "../link";
import { CORNER_VOLTS } from "../rail";

export function charger(spec: PartSpec<"charger">): LinkLaw {
  const isLinear = spec.type === "linear";
  return linkLaw({
    isOneWay: true,
    // It still works with exactly its dropout across it.
    dropVolts: isLinear ? spec.dropout - 5 * CORNER_VOLTS : 0,
    quiescentMa: spec.quiescent,
    coldestCelsius: spec.temperature_min ?? -Infinity,
    hottestCelsius: spec.temperature_max ?? Infinity,
    regulator: regulator({
      isLinear,
      limitMa: spec.current_limit ?? Infinity,
      efficiency: new Efficiency(spec),
      ceilingVolts: spec.v_max ?? Infinity,
      // At a full store's own voltage it holds back, where a plain converter would leave a surplus unused.
      givesWay: GIVES_WAY.first,
      trackedShare: (spec.mppt ?? NaN) / 100,
    }),
  });
}
