import type { PartSpec } from "../../../design/kinds";
import { linkLaw, type LinkLaw } from "../link";

export function diode({ forward, resistance }: PartSpec<"diode">): LinkLaw {
  return linkLaw({ isOneWay: true, dropVolts: forward, kiloohms: resistance / 1000 });
}
