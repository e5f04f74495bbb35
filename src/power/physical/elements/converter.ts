import type { PartSpec } from "../../../design/kinds";
import { Efficiency } from "../efficiency";
import { linkLaw, regulator, type LinkLaw } from "../link";

export function converter(spec: PartSpec<"converter">): LinkLaw {
  const isLinear = spec.type === "linear";
  return linkLaw({
    isOneWay: true,
    dropVolts: isLinear ? spec.dropout : 0,
    quiescentMa: spec.quiescent,
    shutdownMa: spec.shutdown,
    startsOn: spec.initial_state === "on",
    regulator: regulator({
      isLinear,
      canStepUp: !isLinear && spec.topology !== "buck",
      canStepDown: isLinear || spec.topology !== "boost",
      limitMa: spec.current_limit ?? Infinity,
      efficiency: new Efficiency(spec),
    }),
  });
}
