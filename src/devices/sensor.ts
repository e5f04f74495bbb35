import type { PartSpec } from "../design/schema/parts";
import { statesOf } from "../design/states";
import type { Kernel } from "../kernel/kernel";
import { Time } from "../kernel/time";
import { StateMachine } from "./stateMachine";

export type AccessKind = "read" | "write";

const NO_TIME = new Time();

/** A sensor's functional half: its registers and its state machine. */
export class Sensor {
  readonly machine: StateMachine;
  readonly memory: Uint8Array;
  private readonly readState: number;
  private readonly writeState: number;

  constructor(
    kernel: Kernel,
    readonly name: string,
    spec: PartSpec<"sensor">,
  ) {
    this.machine = new StateMachine(kernel, statesOf(spec), spec.initial_state);
    this.memory = new Uint8Array(spec.register_memory ?? 0);
    this.memory.set(spec.memory_init);
    this.readState = this.machine.indexOf("read");
    this.writeState = this.machine.indexOf("write");
  }

  /** Moves the bytes between `data` and the registers, and returns how long the transaction lasts. */
  access(kind: AccessKind, offset: number, data: Uint8Array): Time {
    const { memory } = this;
    if (kind === "read") for (let index = 0; index < data.length; index++) data[index] = memory[offset + index]!;
    else for (let index = 0; index < data.length; index++) memory[offset + index] = data[index]!;

    const state = kind === "read" ? this.readState : this.writeState;
    if (state < 0) return NO_TIME;
    this.machine.enter(state);
    return this.machine.delayOf(state) ?? NO_TIME;
  }
}
