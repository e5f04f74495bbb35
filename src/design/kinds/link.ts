import * as z from "zod";
import { defaulted, inFormat2, quantity } from "../schema/fields";
import { power, type Role } from "./kind";

export const LINK_PORTS = { power: ["bus"] } as const;
export const ANY_BEHIND: readonly Role[] = ["load", "store", "source", "bus"];

export const linkPower = power("The power bus that it hangs on.");

export const SWITCH_STATES = ["on", "off"] as const;

/** The keys of a link that firmware can switch. */
export const switchable = {
  initial_state: inFormat2(
    defaulted(z.enum(SWITCH_STATES), "on", "Initial state", "Its state until firmware sets another."),
  ),
  shutdown: inFormat2(defaulted(quantity("current"), 0, "Shutdown current", "Taken from its bus while it is off.")),
};
