import type { Design } from "../../design/document";
import { setIn } from "../../design/json";
import type { Settings } from "../../design/schema/design";
import { MessyModel } from "../../power/messy/messyModel";
import type { Simulation } from "../../simulation/simulation";
import type { Comparison, Departure } from "./comparison";
import { converterDepartures } from "./converters";
import { batteryDepartures, loadDepartures, sourceDepartures } from "./parts";

export type { Departure };

/** The design as it is, to be run under `model`. */
export function withModel(design: Design, model: Settings["model"]): Design {
  return setIn(design, ["simulation", "model"], model);
}

/** Where MESSY departed from physics in two finished runs of one design. What did not come into play is left out. */
export function departures(physical: Simulation, messy: Simulation): Departure[] {
  const model = messy.system.power;
  if (!(model instanceof MessyModel) || physical.plan.settings.model !== "physical")
    throw new TypeError("A comparison takes the physical run first and the messy run second.");
  const comparison: Comparison = { physical, messy, model };
  return [converterDepartures, sourceDepartures, loadDepartures, batteryDepartures].flatMap((find) => [
    ...find(comparison),
  ]);
}
