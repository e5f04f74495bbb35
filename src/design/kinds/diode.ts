import { defaulted, quantity } from "../schema/fields";
import { ELECTRICAL, defineKind, part } from "./kind";
import { ANY_BEHIND, LINK_PORTS, linkPower } from "./link";

export const diode = defineKind({
  role: "link",
  noun: "diode",
  format: 2,
  isInMessy: false,
  ports: LINK_PORTS,
  serves: ANY_BEHIND,
  signals: ELECTRICAL,
  schema: part("diode", "Conducts one way: from a supplier to the main bus, or from a bus to its loads.", {
    power: linkPower,
    forward: defaulted(quantity("voltage"), 0.3, "Forward voltage", "What it drops while it conducts."),
    resistance: defaulted(quantity("resistance"), 0, "Resistance", "In series with the forward voltage."),
  }),
  passage: ({ forward, resistance }) => ({
    idealKey: resistance === 0 ? "resistance" : undefined,
    regulates: false,
    isOneWay: true,
    dropVolts: forward,
  }),
});
