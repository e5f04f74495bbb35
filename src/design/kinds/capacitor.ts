import { defaulted, inFormat2, optional, quantity, required } from "../schema/fields";
import { ELECTRICAL, defineKind, part, power } from "./kind";

/** The keys that a supercapacitor shares. */
export const capacitive = {
  capacitance: required(quantity("capacitance", { positive: true }), "Capacitance", "The charge it holds per volt."),
  esr: inFormat2(
    defaulted(quantity("resistance"), 0, "Series resistance", "Its ESR, through which all current flows."),
  ),
  leakage: defaulted(quantity("current"), 0, "Leakage", "The current that it loses inside itself."),
};

export const capacitor = defineKind({
  role: "buffer",
  noun: "capacitor",
  format: 2,
  isInMessy: false,
  ports: { power: ["bus"] },
  signals: ELECTRICAL,
  schema: part("capacitor", "Carries a power bus through short pulses.", {
    power: power("The power bus that it stands on."),
    ...capacitive,
    v_init: optional(
      quantity("voltage"),
      "Initial voltage",
      "Its voltage when the run starts. Unless given, that of its bus with no load.",
    ),
  }),
  holder: ({ esr, v_init }) => ({ idealKey: esr === 0 ? "esr" : undefined, startVolts: v_init, isCapacitive: true }),
});
