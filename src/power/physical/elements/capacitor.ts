import type { Conditions } from "../conditions";
import type { Meter } from "../meter";
import { StateVariable, type Accuracy } from "../stateVariable";
import { Store } from "../store";

const VOLTS: Accuracy = {
  isFast: true,
  stepError: (volts, moved) => 1e-7 * (volts + 1) + 1e-5 * moved,
  longestStep: Infinity,
  leapError: 3e-6,
  longestLeap: Infinity,
  nudge: 1e-4,
};

export interface CapacitorKeys {
  capacitance: number;
  esr: number;
  leakage: number;
  v_init?: number;
}

/** C·dv/dt = −(I + leakage), behind its series resistance. */
export class Capacitor extends Store {
  readonly farads: number;
  /** Whether it starts at its bus's voltage. */
  readonly takesBusVolts: boolean;
  /** On the main bus it shows no less than this, since a harvester's power into 0 V would be an infinite current. */
  leastVolts = 0;
  readonly volts: StateVariable;
  private readonly millifarads: number;
  private readonly esrKiloohms: number;
  /** At 0 V, with less coming in than it would leak. */
  private isDrained = false;

  constructor(name: string, keys: CapacitorKeys, meter: Meter, conditions: Conditions, accuracy = VOLTS) {
    super(name, meter, conditions);
    this.farads = keys.capacitance;
    this.millifarads = 1000 * keys.capacitance;
    this.esrKiloohms = keys.esr / 1000;
    this.leakMa = keys.leakage;
    this.takesBusVolts = keys.v_init === undefined;
    this.volts = new StateVariable(keys.v_init ?? 0, accuracy);
    this.volts.floor = 0;
    this.states.push(this.volts);
  }

  get isIdeal(): boolean {
    return this.esrKiloohms === 0;
  }

  prepare(): void {
    const { lead } = this.conditions;
    const { base } = this.volts;
    const isFixed = lead === 0 || this.isDrained;
    this.canGive = lead === 0 ? base > 0 : !this.isDrained;
    this.emf = isFixed ? Math.max(base, this.leastVolts) : base - (lead * this.leakMa) / this.millifarads;
    this.kiloohms = this.ownKiloohms + (isFixed ? 0 : lead / this.millifarads);
  }

  openVoltsAt(mA: number): number {
    return this.emf - mA * (this.kiloohms - this.ownKiloohms);
  }

  conduct(mA: number, volts: number): void {
    const { meter, conditions } = this;
    const drainMa = mA + this.leakMa;
    if (conditions.lead === 0) this.isDrained = !this.canGive && drainMa >= 0;
    const innerVolts = volts + mA * this.ownKiloohms;
    this.volts.rate = this.isDrained ? 0 : -drainMa / this.millifarads;
    this.volts.solved = this.isDrained || !this.volts.accuracy.isFast ? NaN : innerVolts;
    meter.fixedMa = mA;
    meter.fixedVolts = this.isDrained && mA === 0 ? 0 : volts;
    meter.lossMw = this.isDrained ? -mA * volts : drainMa * innerVolts - mA * volts;
    conditions.noteMode(this.isDrained && drainMa >= 0 ? 1 : 0);
  }

  private get ownKiloohms(): number {
    return Math.max(this.esrKiloohms, this.leastKiloohms);
  }
}
