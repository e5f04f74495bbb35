import type { AccessKind } from "../devices/sensor";
import type { Simulation } from "../simulation/simulation";

export interface Transaction {
  seconds: number;
  durationSeconds: number;
  core: string;
  sensor: string;
  kind: AccessKind;
  address: number;
  /** From the sensor's base. */
  offset: number;
  size: number;
  /** Its first bytes. */
  data: Uint8Array;
  /** The sensor's states. */
  states: { before: string; during: string; after: string };
  /** A page of the sensor's registers, just after the transaction. */
  page: { offset: number; bytes: Uint8Array };
}

const PAGE_BYTES = 64;
const SHOWN_BYTES = 16;

/** From now on, tells `listener` of every bus transaction as it begins. */
export function watchTransactions(simulation: Simulation, listener: (transaction: Transaction) => void): void {
  const { buses, sensors } = simulation.system;
  for (const bus of buses.values()) {
    bus.onTransaction = ({ core, kind, address, data }, { name, base }, duration) => {
      const { machine, memory } = sensors.get(name)!;
      // The state signal still has its old value in this delta cycle.
      const before = machine.states[machine.state.value]!.name;
      const entered = machine.states.find((state) => state.name === kind);
      const offset = address - base;
      const pageOffset = offset - (offset % 16);
      listener({
        seconds: simulation.now.toSeconds(),
        durationSeconds: duration.toSeconds(),
        core,
        sensor: name,
        kind,
        address,
        offset,
        size: data.length,
        data: data.slice(0, SHOWN_BYTES),
        states: { before, during: entered?.name ?? before, after: entered?.move?.next ?? before },
        page: { offset: pageOffset, bytes: memory.slice(pageOffset, pageOffset + PAGE_BYTES) },
      });
    };
  }
}
