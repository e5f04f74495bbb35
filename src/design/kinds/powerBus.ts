import { optional } from "../schema/fields";
import { ELECTRICAL, defineKind, part, power, voltage } from "./kind";

export const powerBus = defineKind({
  role: "bus",
  noun: "power bus",
  format: 1,
  isInMessy: true,
  ports: { power: ["link"] },
  signals: ELECTRICAL,
  schema: part("power_bus", "A supply rail.", {
    power: power("The link that feeds this rail. The main bus has none."),
    vref: optional(
      voltage,
      "Voltage",
      "Behind a converter, the voltage that it is set to. Without it a bus follows what feeds it.",
    ),
  }),
});
