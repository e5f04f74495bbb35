import type { Problem } from "../design/problems";
import type { Sensor } from "../devices/sensor";
import type { Kernel } from "../kernel/kernel";

/** What a workload can reach besides its own core. */
export interface FirmwareHost {
  kernel: Kernel;
  sensors: ReadonlyMap<string, Sensor>;
  warn(problem: Problem): void;
  /** The workload has run to its end. */
  finished(): void;
}
