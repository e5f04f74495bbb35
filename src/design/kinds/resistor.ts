import { quantity, required } from "../schema/fields";
import { ELECTRICAL, defineKind, part } from "./kind";
import { ANY_BEHIND, LINK_PORTS, linkPower } from "./link";

export const resistor = defineKind({
  role: "link",
  noun: "resistor",
  format: 2,
  isInMessy: false,
  ports: LINK_PORTS,
  serves: ANY_BEHIND,
  signals: ELECTRICAL,
  schema: part("resistor", "A resistance in series, such as a shunt or an inrush limiter.", {
    power: linkPower,
    resistance: required(quantity("resistance"), "Resistance", "It drops the current times this, in either direction."),
  }),
  passage: ({ resistance }) => ({
    idealKey: resistance === 0 ? "resistance" : undefined,
    regulates: false,
    isOneWay: false,
    dropVolts: 0,
  }),
});
