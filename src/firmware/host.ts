import type { Problem } from "../design/problems";
import type { Sensor } from "../devices/sensor";
import type { Kernel } from "../kernel/kernel";

/** A part's electrical values. Each is worked out when it is read, at the present instant. */
export interface PartReadings {
  readonly volts: number;
  readonly currentMa: number;
  /** What has flowed at its terminals so far. */
  readonly chargeMah: number;
  /** A battery's state of charge, in percent. */
  readonly soc: number | undefined;
}

/** What a workload can reach besides its own core. */
export interface FirmwareHost {
  kernel: Kernel;
  sensors: ReadonlyMap<string, Sensor>;
  /** Nothing for a functional bus or an unknown name. */
  readingsOf(part: string): PartReadings | undefined;
  warn(problem: Problem): void;
  /** The workload has run to its end. */
  finished(): void;
}
