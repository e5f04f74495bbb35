import { defaulted, quantity } from "../schema/fields";
import { ELECTRICAL, defineKind, part } from "./kind";
import { ANY_BEHIND, LINK_PORTS, linkPower, switchable } from "./link";

export const loadSwitch = defineKind({
  role: "link",
  noun: "switch",
  format: 2,
  isInMessy: false,
  ports: LINK_PORTS,
  serves: ANY_BEHIND,
  signals: [...ELECTRICAL, "state"],
  schema: part("switch", "A resistor when on, and open when off. Firmware sets it.", {
    power: linkPower,
    resistance: defaulted(quantity("resistance"), 0, "Resistance", "While it is on."),
    quiescent: defaulted(quantity("current"), 0, "Quiescent current", "Taken from its bus while it is on."),
    ...switchable,
  }),
  passage: ({ resistance }) => ({
    idealKey: resistance === 0 ? "resistance" : undefined,
    regulates: false,
    isOneWay: false,
    dropVolts: 0,
  }),
});
