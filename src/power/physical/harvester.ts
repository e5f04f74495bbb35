import type { Lut } from "../lut";
import type { Input } from "../model";
import type { Element } from "./element";
import type { Meter } from "./meter";
import type { Tangent } from "./tangent";

/** Something that makes power from its input. */
export abstract class Harvester implements Element {
  /** Where a switching converter would have it work. */
  offeredVolts = 0;
  offeredMa = 0;
  /** That as a share of its open-circuit voltage, or NaN for its maximum power. */
  trackedShare = NaN;
  /** Whether anything needs the offered point, which may be costly to find. */
  isTracked = false;
  /** Told when a new sample has changed its law. */
  onChange: () => void = () => undefined;
  readonly luts: Record<string, Lut | undefined> = {};
  abstract readonly input: Input;
  /** Straight on a bus it gives its offered power, whatever the voltage. */
  abstract readonly makesFixedPower: boolean;

  constructor(
    readonly name: string,
    readonly meter: Meter,
  ) {}

  /** Sets what it draws from a bus at `volts`, which it reaches across a drop and a resistance. */
  abstract probe(into: Tangent, volts: number, dropVolts: number, kiloohms: number, isOneWay: boolean): void;
  /** Its voltage when it gives nothing. */
  abstract get openVolts(): number;
  /** Its voltage when a linear regulator that needs `neededVolts` takes `mA`. */
  abstract voltsGiving(mA: number, neededVolts: number): number;
  /** Its voltage when a switching regulator takes less than the offered power. */
  abstract voltsMaking(powerMw: number): number;

  give(mA: number, volts: number): void {
    this.meter.fixedMa = mA;
    this.meter.fixedVolts = volts;
  }
}
