import { UNPOWERED } from "../design/states";
import type { StateMachine } from "../devices/stateMachine";
import type { FirmwareHost } from "./host";

/** The index of a state that a program may choose, or -1. In format 1 a design may name a state of its own so. */
export function settableState({ format }: FirmwareHost, machine: StateMachine, name: unknown): number {
  return name === UNPOWERED && format === 2 ? -1 : machine.indexOf(name as string);
}

export function settableNames(host: FirmwareHost, machine: StateMachine): string[] {
  return machine.states.map(({ name }) => name).filter((name) => settableState(host, machine, name) >= 0);
}

/** Why a program may not switch this link, to follow the core's name; or nothing if it may. */
export function refuseSwitching({ format }: FirmwareHost, link: string): string | undefined {
  if (format === 2) return undefined;
  return `tried to switch "${link}", which needs "milliwatt": 2 at the top of the design`;
}
