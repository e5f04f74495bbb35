import type { Repeater } from "../../kernel/repeater";
import { Time } from "../../kernel/time";
import type { Terminals } from "../model";
import { NO_CURRENT, REACHED } from "./conditions";
import type { Consumer, Rail } from "./rail";
import { Range } from "./range";

/** The power-on reset of a part: whether it has power, by its supply's voltage. The supervisor flips it. */
export class Watch implements Consumer, Repeater {
  hasPower = false;
  /** It has lost power, and may not start before `readyAt`. */
  isHeldOff = false;
  readonly readyAt = new Time();
  /** Restarts. */
  laps = 0;
  hasEverHadPower = false;
  readonly supply = new Range();

  constructor(
    readonly name: string,
    readonly rail: Rail,
    /** At its bus. */
    readonly offVolts: number,
    readonly onVolts: number,
    private readonly onChange: () => void,
    /** If given, a low supply counts only while this takes current: it is overloaded, not merely without supply. */
    private readonly overloadMeter?: Terminals,
  ) {
    rail.consumers.push(this);
  }

  get isSupplied(): boolean {
    return this.hasPower;
  }

  get mayStart(): boolean {
    return !this.hasPower && !this.isHeldOff && this.rail.conditions.loadsHavePower;
  }

  get floorVolts(): number {
    return this.hasPower ? this.offVolts : -Infinity;
  }

  get ceilingVolts(): number {
    return this.mayStart ? this.onVolts : Infinity;
  }

  get isAtOff(): boolean {
    const { overloadMeter } = this;
    return this.rail.volts <= this.offVolts + REACHED && (!overloadMeter || overloadMeter.currentMa > NO_CURRENT);
  }

  get isAtOn(): boolean {
    return this.rail.volts >= this.onVolts - REACHED;
  }

  get deadline(): Time | undefined {
    return this.isHeldOff ? this.readyAt : undefined;
  }

  describe(state: number[]): void {
    state.push(this.hasPower ? 2 : this.isHeldOff ? 1 : 0);
  }

  /** Returns what puts it back as it is now. */
  save(): () => void {
    const { hasPower, isHeldOff, laps, hasEverHadPower } = this;
    const readyAt = this.readyAt.clone();
    return () => {
      this.setPower(hasPower);
      Object.assign(this, { isHeldOff, laps, hasEverHadPower });
      this.readyAt.set(readyAt);
    };
  }

  setPower(hasPower: boolean): void {
    this.rail.tellConsumers();
    this.hasPower = hasPower;
    this.hasEverHadPower ||= hasPower;
    this.onChange();
  }
}
