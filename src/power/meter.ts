import { LowestSince } from "./lowestSince";
import { Sum } from "./sums";

/** The main bus voltage Vb, and the integrals over time from which every meter's totals follow. */
export class BusClock {
  volts = 1;
  readonly seconds = new Sum();
  /** These two are kept only on an unregulated bus, and the second only once a meter needs it. */
  readonly voltSeconds = new Sum();
  readonly secondsPerVolt = new Sum();
  /**
   * Meters that have carried a power: their current peaks at the lowest Vb, while their own part stays as it is. They
   * look that up when they change, so that a step costs the same however many there are.
   */
  readonly powerMeters: Meter[] = [];
  readonly lowestVolts = new LowestSince();
  /** The few that have carried a negative power, and so peak at the highest Vb. */
  readonly negativeMeters: Meter[] = [];

  constructor(readonly isRegulated: boolean) {}

  /** By the trapezoid rule, as the batteries are integrated, so that energy balances to rounding. */
  advance(seconds: number, fromVolts: number, toVolts: number): void {
    this.seconds.add(seconds);
    if (this.isRegulated) return;
    this.voltSeconds.add((seconds * (fromVolts + toVolts)) / 2);
    this.volts = toVolts;
    if (this.powerMeters.length === 0) return;
    this.secondsPerVolt.add((seconds * (1 / fromVolts + 1 / toVolts)) / 2);
    this.noteVolts(fromVolts);
  }

  private noteVolts(fromVolts: number): void {
    const { lowestVolts, powerMeters, negativeMeters, volts } = this;
    lowestVolts.add(Math.min(fromVolts, volts));
    for (let index = 0; index < negativeMeters.length; index++)
      negativeMeters[index]!.notePeakAt(Math.max(fromVolts, volts));
    if (lowestVolts.size < powerMeters.length + 64) return;
    for (const meter of powerMeters) meter.notePeak();
    lowestVolts.forget();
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
  private hasCarriedNegative = false;
  private seenVoltsCount = 0;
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
    return this.powerMw === 0 ? this.fixedMa : this.fixedMa + this.powerMw / this.clock.volts;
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
    if (this.hasCarriedPower) this.notePeak();
    const seconds = this.seenSeconds.catchUp(clock.seconds);
    if (seconds === 0) return;
    const currentMa = powerMw === 0 ? fixedMa : fixedMa + powerMw / clock.volts;
    let chargeMas = currentMa * seconds;
    let busEnergyMj = chargeMas * clock.volts;
    if (!clock.isRegulated) {
      busEnergyMj = fixedMa * this.seenVoltSeconds.catchUp(clock.voltSeconds) + powerMw * seconds;
      if (this.hasCarriedPower)
        chargeMas = fixedMa * seconds + powerMw * this.seenSecondsPerVolt.catchUp(clock.secondsPerVolt);
    }
    this.book(seconds, chargeMas, fixedVolts * chargeMas + busShare * busEnergyMj, currentMa);
  }

  /** Takes in the bus voltages since the last call. */
  notePeak(): void {
    const { lowestVolts } = this.clock;
    if (this.powerMw > 0) this.notePeakAt(lowestVolts.since(this.seenVoltsCount));
    this.seenVoltsCount = lowestVolts.count;
  }

  notePeakAt(busVolts: number): void {
    if (busVolts < Infinity) this.peakMa = Math.max(this.peakMa, this.fixedMa + this.powerMw / busVolts);
  }

  /** The energy that a flush would lead to, of a meter that carries a plain current. */
  loadEnergyMj(): number {
    const { clock, energyMjByMode } = this;
    // On a regulated bus every voltage is fixed.
    const voltSeconds =
      this.fixedVolts * clock.seconds.since(this.seenSeconds) +
      this.busShare * clock.voltSeconds.since(this.seenVoltSeconds);
    let energyMj = this.fixedMa * voltSeconds;
    for (let mode = 0; mode < energyMjByMode.length; mode++) energyMj += energyMjByMode[mode]!.value;
    return energyMj;
  }

  /** A flushed copy. Flushing the meter itself would make a run's results depend on when it was looked at. */
  reading(): Meter {
    this.notePeak();
    const { fixedMa, powerMw, fixedVolts, busShare, mode, peakMa, hasCarriedPower, seenVoltsCount } = this;
    const copy = new Meter(this.clock, this.secondsByMode.length);
    Object.assign(copy, { fixedMa, powerMw, fixedVolts, busShare, mode, peakMa, hasCarriedPower, seenVoltsCount });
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
    if (powerMw !== 0 && !this.clock.isRegulated && (powerMw < 0 || !this.hasCarriedPower)) this.followBusVolts();
  }

  setVoltage(fixedVolts: number, busShare: number): void {
    this.flush();
    this.fixedVolts = fixedVolts;
    this.busShare = busShare;
  }

  private followBusVolts(): void {
    const { clock } = this;
    this.seenVoltsCount = clock.lowestVolts.count;
    this.seenSecondsPerVolt.copy(clock.secondsPerVolt);
    if (!this.hasCarriedPower) clock.powerMeters.push(this);
    if (this.powerMw < 0 && !this.hasCarriedNegative) clock.negativeMeters.push(this);
    this.hasCarriedPower = true;
    this.hasCarriedNegative ||= this.powerMw < 0;
  }
}
