import { defaulted } from "../schema/fields";
import { address, defineKind, part } from "./kind";

export const functionalBus = defineKind({
  role: "data_bus",
  noun: "functional bus",
  format: 1,
  isInMessy: true,
  ports: {},
  signals: [],
  schema: part("functional_bus", "Carries reads and writes from cores to sensors.", {
    base: defaulted(address, "0x20000000", "Base address", "Where its first sensor lies."),
  }),
});
