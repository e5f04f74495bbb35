import type { PartSpec } from "../../../design/kinds";
import { linkLaw, type LinkLaw } from "../link";

export function resistor({ resistance }: PartSpec<"resistor">): LinkLaw {
  return linkLaw({ kiloohms: resistance / 1000 });
}
