import type { PartSpec } from "../design/schema/parts";
import { statesOf } from "../design/states";
import type { Kernel } from "../kernel/kernel";
import type { BusRequest, FunctionalBus } from "./functionalBus";
import { StateMachine } from "./stateMachine";

/** A core's power states and its side of the bus. Firmware drives it. */
export class Core {
  readonly machine: StateMachine;
  readonly activeState: number;
  readonly sleepState: number;
  readonly frequencyHz: number;
  private readonly waitState: number;

  constructor(
    kernel: Kernel,
    readonly name: string,
    spec: PartSpec<"core">,
    readonly bus: FunctionalBus | undefined,
  ) {
    this.machine = new StateMachine(kernel, statesOf(spec), "sleep");
    this.activeState = this.machine.indexOf("active");
    this.sleepState = this.machine.indexOf("sleep");
    this.waitState = spec.states.wait ? this.machine.indexOf("wait") : this.activeState;
    this.frequencyHz = spec.frequency;
  }

  /** The core waits for its turn and for the transaction. */
  transact(request: BusRequest): void {
    this.machine.enter(this.waitState);
    this.bus!.request(request);
  }
}
