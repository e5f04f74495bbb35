import { memoryMapOf } from "../design/memoryMap";
import type { Problem } from "../design/problems";
import { elfWorkload } from "../design/schema/elfWorkload";
import { PART_SCHEMAS, type PartSpec } from "../design/schema/parts";
import { specsOf } from "../design/specs";
import { Core } from "../devices/core";
import { FunctionalBus } from "../devices/functionalBus";
import { Sensor } from "../devices/sensor";
import type { StateMachine } from "../devices/stateMachine";
import { checkFit, readElf } from "../firmware/riscv/elf/program";
import { ElfRunner } from "../firmware/riscv/elfRunner";
import { onTimedStateEnd } from "../firmware/riscv/timedStateEnd";
import { Kernel } from "../kernel/kernel";
import { Time } from "../kernel/time";

const RIG_VOLTS = 3;
const KEPT_TRANSACTIONS = 1000;
const BUS_BASE = 0x20000000;

export interface RigCore {
  elf: Uint8Array;
  workload?: object;
  frequency?: string;
  states?: object;
}

/** Cores that run programs and sensors on one bus, with an ideal 3 V supply in place of the power model. */
export class ElfRig {
  readonly kernel = new Kernel();
  readonly sensors = new Map<string, Sensor>();
  readonly runners: ElfRunner[] = [];
  readonly log: { seconds: number; line: string }[] = [];
  readonly warnings: Problem[] = [];
  readonly transactions: string[] = [];
  readonly duration: Time;
  fault: string | undefined;
  soc = 87.65;
  isOver = false;
  private readonly loads = new Map<string, { machine: StateMachine; seconds: number[] }>();
  private totalMj = 0;

  /** The cores are named `mcu`, `mcu1` and so on. */
  constructor(cores: RigCore[], sensors: Record<string, object> = {}, seconds = 3600) {
    const { kernel } = this;
    this.duration = Time.of(seconds);
    const specs = new Map<string, PartSpec>([["io", PART_SCHEMAS.functional_bus.parse({ kind: "functional_bus" })]]);
    for (const [name, keys] of Object.entries(sensors))
      specs.set(name, PART_SCHEMAS.sensor.parse({ kind: "sensor", bus: "io", ...keys }));
    for (const [name, spec] of specsOf(specs, "sensor"))
      this.sensors.set(name, this.meter(name, new Sensor(kernel, name, spec)));
    const fault = (message: string): void => {
      this.fault = message;
      this.isOver = true;
    };
    const segments = memoryMapOf(specs);
    const bus = new FunctionalBus(kernel, segments, this.sensors, fault);
    bus.onTransaction = ({ kind, address, data }) => {
      if (this.transactions.length < KEPT_TRANSACTIONS)
        this.transactions.push(`${kind} ${address.toString(16)} ${data.join()}`);
    };

    for (const [index, { elf, workload: keys, ...rest }] of cores.entries()) {
      const name = `mcu${index || ""}`;
      const states = {
        active: { current: 10 },
        wait: { current: 1 },
        sleep: { current: 0.01 },
        deep: { current: 0.001 },
      };
      const core = this.meter(
        name,
        new Core(kernel, name, PART_SCHEMAS.core.parse({ kind: "core", states, ...rest }), bus),
      );
      const workload = elfWorkload.parse({ type: "elf", file: "app.elf", ...keys });
      const program = readElf(elf, workload.file);
      checkFit(program, workload);
      const host = {
        kernel,
        readingsOf: () => undefined,
        fault,
        sensors: this.sensors,
        duration: this.duration,
        bus: { base: BUS_BASE, segments },
        battery: "cell",
        volts: () => RIG_VOLTS,
        soc: () => this.soc,
        loadsEnergyMj: () => this.totalMj,
        onInterrupt: (sensor: string, listener: () => void) =>
          onTimedStateEnd(kernel, this.sensors.get(sensor)!.machine, listener),
        log: (line: string) => this.log.push({ seconds: kernel.now.toSeconds(), line }),
        warn: (problem: Problem) => this.warnings.push(problem),
        finished: () => (this.isOver = this.runners.every(({ exitCode }) => exitCode !== undefined)),
      };
      this.runners.push(new ElfRunner(host, core, workload, program));
    }
  }

  get runner(): ElfRunner {
    return this.runners[0]!;
  }

  get lines(): string[] {
    return this.log.map(({ line }) => line);
  }

  /** Runs to the end, to the time `seconds` or for a number of instants, whichever comes first. */
  run(seconds?: number, instants = Infinity): this {
    const { kernel } = this;
    const stop = seconds === undefined ? this.duration : Time.of(seconds);
    for (let count = 0; count < instants && kernel.now.compare(stop) < 0; count++) {
      kernel.runInstant();
      if (this.isOver) break;
      const due = kernel.nextTime();
      this.pass(due && due.compare(stop) < 0 ? due : stop);
    }
    return this;
  }

  secondsIn(part: string, state: string): number {
    const { machine, seconds } = this.loads.get(part)!;
    return seconds[machine.indexOf(state)]!;
  }

  /** Of one part, or of all. */
  energyMj(part?: string): number {
    if (part === undefined) return this.totalMj;
    const { machine, seconds } = this.loads.get(part)!;
    return machine.states.reduce((total, { currentMa }, state) => total + RIG_VOLTS * currentMa * seconds[state]!, 0);
  }

  private meter<T extends { machine: StateMachine }>(name: string, part: T): T {
    this.loads.set(name, { machine: part.machine, seconds: part.machine.states.map(() => 0) });
    return part;
  }

  private pass(until: Time): void {
    const span = until.secondsSince(this.kernel.now);
    for (const { machine, seconds } of this.loads.values()) {
      seconds[machine.state.value]! += span;
      this.totalMj += RIG_VOLTS * machine.states[machine.state.value]!.currentMa * span;
    }
    this.kernel.now.set(until);
  }
}
