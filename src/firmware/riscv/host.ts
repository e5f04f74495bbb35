import type { Segment } from "../../design/memoryMap";
import type { Time } from "../../kernel/time";
import type { FirmwareHost } from "../host";

export interface BusMap {
  /** The functional bus's `base`. */
  base: number;
  /** Its sensors, in the order of the memory map. */
  segments: readonly Segment[];
}

/** What an `ElfRunner` needs from the simulation, for its own core. */
export interface ElfHost extends FirmwareHost {
  /** When the run ends. The core never runs ahead of it. */
  duration: Time;
  /** Missing if the core has no functional bus. */
  bus?: BusMap;
  /** The battery or supercapacitor that firmware can measure, if there is one. */
  battery?: string;
  volts(part: string): number;
  /** In percent. */
  soc(part: string): number;
  /** What all loads have taken up to now. It is asked at the end of every slice, sleep and transaction. */
  loadsEnergyMj(): number;
  /** Calls `listener` whenever the sensor raises its interrupt. For a plain sensor, use `onTimedStateEnd`. */
  onInterrupt(sensor: string, listener: () => void): void;
  log(line: string): void;
  /** Ends the run. */
  fault(message: string): void;
  finished(exitCode?: number): void;
}
