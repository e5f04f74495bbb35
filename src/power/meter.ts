import { Sum } from "./sums";

/** The main bus voltage Vb, and the integrals over time from which every meter's totals follow. */
export class BusClock {
  volts = 1;
  readonly seconds = new Sum();
  readonly voltSeconds = new Sum();
  readonly secondsPerVolt = new Sum();
  /** Meters that have carried a power: their current can peak while their own part stays as it is. */
  readonly powerMeters: Meter[] = [];

  /** By the trapezoid rule, as the batteries are integrated, so that energy balances to rounding. */
  advance(seconds: number, fromVolts: number, toVolts: number): void {
    this.seconds.add(seconds);
    this.voltSeconds.add((seconds * (fromVolts + toVolts)) / 2);
    this.secondsPerVolt.add((seconds * (1 / fromVolts + 1 / toVolts)) / 2);
    this.volts = toVolts;
    for (let index = 0; index < this.powerMeters.length; index++) {
      const meter = this.powerMeters[index]!;
      const { fixedMa, powerMw } = meter;
      meter.peakMa = Math.max(meter.peakMa, fixedMa + powerMw / fromVolts, fixedMa + powerMw / toVolts);
    }
  }
}

/** Modes of a part with a LUT. A load's mode is its state. */
export const WITHIN_LUT = 0;
export const OUTSIDE_LUT = 1;

/**
 * Counts what flows at one part's terminals. Between two changes the current is `fixedMa + powerMw / Vb` and the
 * voltage is `fixedVolts + busShare · Vb`, so a meter has work to do only when its own part changes.
 */
export class Meter {
  fixedMa = 0;
  powerMw = 0;
  fixedVolts = 0;
  busShare = 0;
  mode = 0;

  peakMa = -Infinity;
  readonly chargeMas = new Sum();
  readonly secondsByMode: Sum[];
  readonly energyMjByMode: Sum[];

  private hasCarriedPower = false;
  private readonly seenSeconds = new Sum();
  private readonly seenVoltSeconds = new Sum();
  private readonly seenSecondsPerVolt = new Sum();

  constructor(
    private readonly clock: BusClock,
    modes = 2,
  ) {
    this.secondsByMode = Array.from({ length: modes }, () => new Sum());
    this.energyMjByMode = Array.from({ length: modes }, () => new Sum());
  }

  get currentMa(): number {
    return this.fixedMa + this.powerMw / this.clock.volts;
  }

  get volts(): number {
    return this.fixedVolts + this.busShare * this.clock.volts;
  }

  get energyMj(): number {
    return this.energyMjByMode.reduce((total, sum) => total + sum.value, 0);
  }

  /** Books the time since the last call at the present values. Call it before changing any of them. */
  flush(): void {
    const { clock, fixedMa, powerMw, fixedVolts, busShare } = this;
    const seconds = this.seenSeconds.catchUp(clock.seconds);
    if (seconds === 0) return;
    const voltSeconds = this.seenVoltSeconds.catchUp(clock.voltSeconds);
    const secondsPerVolt = this.seenSecondsPerVolt.catchUp(clock.secondsPerVolt);
    const charge = fixedMa * seconds + powerMw * secondsPerVolt;
    this.book(
      seconds,
      charge,
      fixedVolts * charge + busShare * (fixedMa * voltSeconds + powerMw * seconds),
      this.currentMa,
    );
  }

  /** The energy that a flush would lead to, of a meter that carries a plain current. */
  loadEnergyMj(): number {
    const { clock, energyMjByMode } = this;
    const voltSeconds =
      this.fixedVolts * clock.seconds.since(this.seenSeconds) +
      this.busShare * clock.voltSeconds.since(this.seenVoltSeconds);
    let energyMj = this.fixedMa * voltSeconds;
    for (let mode = 0; mode < energyMjByMode.length; mode++) energyMj += energyMjByMode[mode]!.value;
    return energyMj;
  }

  /** A flushed copy. Flushing the meter itself would make a run's results depend on when it was looked at. */
  reading(): Meter {
    const { fixedMa, powerMw, fixedVolts, busShare, mode, peakMa } = this;
    const copy = new Meter(this.clock, this.secondsByMode.length);
    Object.assign(copy, { fixedMa, powerMw, fixedVolts, busShare, mode, peakMa });
    for (const key of ["chargeMas", "seenSeconds", "seenVoltSeconds", "seenSecondsPerVolt"] as const)
      copy[key].copy(this[key]);
    for (const key of ["secondsByMode", "energyMjByMode"] as const)
      copy[key].forEach((sum, index) => sum.copy(this[key][index]!));
    copy.flush();
    return copy;
  }

  book(seconds: number, chargeMas: number, energyMj: number, peakMa: number): void {
    this.secondsByMode[this.mode]!.add(seconds);
    this.chargeMas.add(chargeMas);
    this.energyMjByMode[this.mode]!.add(energyMj);
    if (peakMa > this.peakMa) this.peakMa = peakMa;
  }

  setCurrent(fixedMa: number, powerMw: number): void {
    this.flush();
    this.fixedMa = fixedMa;
    this.powerMw = powerMw;
    if (powerMw === 0 || this.hasCarriedPower) return;
    this.hasCarriedPower = true;
    this.clock.powerMeters.push(this);
  }

  setVoltage(fixedVolts: number, busShare: number): void {
    this.flush();
    this.fixedVolts = fixedVolts;
    this.busShare = busShare;
  }
}
