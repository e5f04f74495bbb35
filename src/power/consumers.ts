import type { Converter } from "./converter";
import type { Meter } from "./meter";
import { SumTree } from "./sums";

/** A power bus: it sums what its branches take, as a current plus a power. */
export class Rail {
  /** How a further bus hangs on its parent. */
  feed?: Branch;
  /** Whether it sits at the store's voltage: an unregulated main bus, or a rail behind an LDO in dropout. */
  follows: boolean;
  /** False while a supercapacitor has cut off the loads and their converters. */
  isPowered = true;
  readonly branches: Branch[] = [];
  private readonly currentsMa: SumTree;
  private readonly powersMw: SumTree;
  private slotCount = 0;

  constructor(
    readonly meter: Meter,
    readonly vref: number | undefined,
    slots: number,
  ) {
    this.follows = vref === undefined;
    this.currentsMa = new SumTree(slots);
    this.powersMw = new SumTree(slots);
    this.meterVoltage(meter, 1);
  }

  /** With all that hangs on it. */
  setPowered(isPowered: boolean): void {
    this.isPowered = isPowered;
    for (const branch of this.branches) {
      branch.furtherRail?.setPowered(isPowered);
      branch.refresh();
    }
  }

  newSlot(): number {
    return this.slotCount++;
  }

  /** Puts `meter` at `ratio` times this rail's voltage. */
  meterVoltage(meter: Meter, ratio: number): void {
    if (this.feed && !this.isPowered) meter.setVoltage(0, 0);
    else if (this.follows) meter.setVoltage(0, ratio);
    else meter.setVoltage(this.vref! * ratio, 0);
  }

  take(slot: number, currentMa: number, powerMw: number): void {
    this.currentsMa.set(slot, currentMa);
    this.powersMw.set(slot, powerMw);
    this.meter.setCurrent(this.currentsMa.total, this.powersMw.total);
    this.feed?.update();
  }
}

/** A load or a further bus, with its converter if it has one. `meter` is at the load's own terminals. */
export class Branch {
  private readonly slot: number;
  /** A linear converter that gets less than it should give. */
  private inDropout = false;
  /** Of a load straight on a regulated bus at another voltage. */
  private readonly voltageRatio: number;

  constructor(
    readonly name: string,
    readonly meter: Meter,
    readonly vref: number | undefined,
    readonly rail: Rail,
    readonly converter: Converter | undefined,
    readonly furtherRail?: Rail,
  ) {
    this.slot = rail.newSlot();
    this.voltageRatio = converter || rail.vref === undefined ? 1 : vref! / rail.vref;
    rail.branches.push(this);
    if (furtherRail) furtherRail.feed = this;
    this.refresh();
  }

  /** The load's power half: it now draws `currentMa`, in the state `state`. */
  draw(currentMa: number, state: number): void {
    this.meter.setCurrent(currentMa, 0);
    this.meter.mode = state;
    this.update();
  }

  energySoFarMj(): number {
    return this.meter.loadEnergyMj();
  }

  /** Whether only linear converters lie between this and an unregulated bus. */
  canDropOut(): boolean {
    return this.converter?.isLinear === true && (this.rail.feed?.canDropOut() ?? this.rail.vref === undefined);
  }

  setDropout(inDropout: boolean): void {
    this.inDropout = inDropout;
    if (this.furtherRail) this.furtherRail.follows = inDropout;
    this.refresh();
    for (const branch of this.furtherRail?.branches ?? []) branch.refresh();
  }

  /** Passes the meter's current on to the rail. */
  update(): void {
    const { meter, converter, rail, slot } = this;
    if (!converter) {
      rail.take(slot, meter.fixedMa * this.voltageRatio, 0);
      return;
    }
    const volts = this.vref!;
    let currentMa = rail.isPowered ? converter.quiescentMa : 0;
    let powerMw = meter.powerMw;
    if (converter.isLinear) currentMa += meter.fixedMa;
    else powerMw = (volts * meter.fixedMa) / converter.efficiency(meter.fixedMa, volts);
    if (!rail.follows) {
      currentMa += powerMw / rail.vref!;
      powerMw = 0;
    }
    converter.carry(currentMa, powerMw, meter.fixedMa, volts);
    rail.take(slot, currentMa, powerMw);
  }

  refresh(): void {
    const { meter, converter, rail } = this;
    if (!rail.isPowered) meter.setVoltage(0, 0);
    else if (!converter) rail.meterVoltage(meter, this.voltageRatio);
    else if (this.inDropout) meter.setVoltage(0, 1);
    else meter.setVoltage(this.vref!, 0);
    if (converter) rail.meterVoltage(converter.meter, 1);
    this.update();
  }
}
