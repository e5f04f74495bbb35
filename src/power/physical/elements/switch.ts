import type { PartSpec } from "../../../design/kinds";
import { linkLaw, type LinkLaw } from "../link";

export function loadSwitch({ resistance, quiescent, shutdown, initial_state }: PartSpec<"switch">): LinkLaw {
  const startsOn = initial_state === "on";
  return linkLaw({ kiloohms: resistance / 1000, quiescentMa: quiescent, shutdownMa: shutdown, startsOn });
}
