import type { FormatVersion } from "../design/document";
import type { Place, Problem } from "../design/problems";
import type { SeriesData } from "../design/seriesData";
import type { Sensor } from "../devices/sensor";
import type { SwitchedLink } from "../devices/switchedLink";
import type { Kernel } from "../kernel/kernel";
import type { Time } from "../kernel/time";

/** A part's electrical values. Each is worked out when it is read, at the present instant. */
export interface PartReadings {
  readonly volts: number;
  readonly currentMa: number;
  /** What has flowed at its terminals so far. */
  readonly chargeMah: number;
  /** A battery's state of charge or a supercapacitor's usable energy, in percent. */
  readonly soc: number | undefined;
}

/** What a part's program can reach besides its own part. */
export interface FirmwareHost {
  /** The core or sensor that runs the program. */
  part: string;
  kernel: Kernel;
  /** When this program last started from the top. */
  startTime: Time;
  /** When the run ends at the latest. */
  duration: Time;
  seed: number;
  format: FormatVersion;
  /** The first battery or supercapacitor, if there is one. */
  storage: string | undefined;
  sensors: ReadonlyMap<string, Sensor>;
  /** By the dotted path of the key that names each. */
  series: ReadonlyMap<string, SeriesData>;
  /** Switches and converters. */
  links: ReadonlyMap<string, SwitchedLink>;
  /** Nothing for a functional bus or an unknown name. */
  readingsOf(part: string): PartReadings | undefined;
  /** The listener should only take note or schedule an event. It stays when the program is stopped. */
  onInterrupt(sensor: string, listener: () => void): void;
  /** Whether no other core's workload is still running. */
  isAlone(): boolean;
  /** Counts computing as so many instants, so that a slice of the run takes about the same real time. */
  worked(instants: number): void;
  log(line: string, place?: Place): void;
  assert(name: string, passed: boolean, place: Place): void;
  /** Only the first warning about a path and place is kept. */
  warn(problem: Problem): void;
  /** Ends the run. */
  fault(message: string, place?: Place): void;
  /** The workload has run to its end. */
  finished(exitCode?: number): void;
}

/** Drives one part. It does nothing until it is started. */
export interface Runner {
  /** Begins from the top, in the next delta cycle. */
  start(): void;
  /** Drops all that it was doing. */
  stop(): void;
}
