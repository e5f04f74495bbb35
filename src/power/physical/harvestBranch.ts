import { Branch, GIVES_WAY } from "./branch";
import { NO_CURRENT } from "./conditions";
import type { Harvester } from "./harvester";
import { WIRE, type Link, type LinkLaw, type Regulator } from "./link";
import type { Rail } from "./rail";
import { Range } from "./range";

/** A current within this share of what is offered is all of it. */
const ALL = 1 - 1e-9;
const MODES = { nothing: 0, all: 1, atLimit: 2, heldBack: 3 };

/** A source or a panel on the main bus, with its link if it has one. */
export class HarvestBranch extends Branch {
  /** The harvester's voltages while it gave current. */
  readonly workingVolts = new Range();
  private readonly law: LinkLaw;
  private readonly regulator: Regulator | undefined;
  private readonly givesPower: boolean;
  /** What reaches the bus if it gives a power and nothing holds that back. */
  private offeredMw = 0;
  private ceilingVolts = Infinity;
  private readonly canFold: boolean;

  constructor(
    readonly harvester: Harvester,
    private readonly rail: Rail,
    readonly link: Link | undefined,
    /** Told what it gives while it is folded. */
    private readonly supply: (powerMw: number) => void,
  ) {
    super();
    this.law = link?.law ?? WIRE;
    const regulator = (this.regulator = this.law.regulator);
    this.givesPower = regulator ? !regulator.isLinear : !link && harvester.makesFixedPower;
    const isUnlimited =
      !regulator || (regulator.canStepUp && regulator.limitMa === Infinity && regulator.ceilingVolts === Infinity);
    this.canFold = this.givesPower && isUnlimited;
    this.share.isConsumer = false;
    this.share.givesWay = regulator?.givesWay ?? GIVES_WAY.beforeStores;
    harvester.isTracked = this.givesPower;
    harvester.trackedShare = regulator?.trackedShare ?? NaN;
    harvester.onChange = () => {
      this.takeOffer();
      this.refresh();
    };
  }

  /**
   * One that gives its power whatever the voltage is folded, but only while the loads have power: without that the bus may
   * have too little for its link's standby current. Call it when that, the link or the offer has changed.
   */
  refresh(): void {
    const { harvester, link, rail } = this;
    const isFolded = this.canFold && rail.conditions.loadsHavePower && link?.isClosed !== false;
    if (isFolded !== this.isFolded) rail.conditions.needsListing = true;
    else if (!isFolded) return;
    this.isFolded = isFolded;
    this.supply(isFolded ? this.offeredMw : 0);
    if (!isFolded) {
      harvester.meter.goLive();
      return link?.meter.goLive();
    }
    harvester.meter.goIdle(0, harvester.offeredVolts);
    harvester.meter.setCurrent(harvester.offeredMa, 0);
    link?.meter.goIdle(1);
    link?.meter.setCurrent(0 - link.standbyMa, this.offeredMw);
    if (harvester.offeredMa > 0) this.workingVolts.note(harvester.offeredVolts);
  }

  probe(volts: number): void {
    const { regulator, ceilingVolts, law } = this;
    if (this.link?.isClosed === false) return this.tangent.setLine(0, 0, 0, Infinity);
    if (volts > ceilingVolts) return this.tangent.setLine(0, 0, ceilingVolts, Infinity);
    const limitMa = regulator ? regulator.limitMa : Infinity;
    if (this.givesPower) {
      const kneeVolts = this.offeredMw / limitMa;
      if (volts < kneeVolts) this.tangent.setLine(-limitMa, 0, 0, kneeVolts);
      else {
        this.tangent.setLine(0, 0, kneeVolts, Infinity);
        this.tangent.powerMw = -this.offeredMw;
      }
    } else {
      this.harvester.probe(this.tangent, volts, law.dropVolts, law.kiloohms, law.isOneWay);
      if (limitMa < Infinity) this.tangent.clamp(volts, -limitMa, Infinity);
    }
    this.tangent.narrow(0, ceilingVolts);
  }

  carry(volts: number, mA: number): void {
    const { harvester, regulator, law, rail, link } = this;
    const givenMa = 0 - mA;
    let mode = Math.abs(mA) <= NO_CURRENT && (law.isOneWay || harvester.makesFixedPower) ? MODES.nothing : MODES.all;
    if (this.givesPower) {
      const taken = (givenMa * volts) / this.offeredMw;
      // With nothing offered there is no share.
      if (!(taken < ALL)) harvester.give(harvester.offeredMa, harvester.offeredVolts);
      else this.takePower(taken * harvester.offeredMa * harvester.offeredVolts);
    } else {
      const neededVolts = volts + law.dropVolts + givenMa * law.kiloohms;
      const isApart = givenMa === 0 && link !== undefined;
      if (isApart) harvester.give(0, harvester.openVolts);
      else harvester.give(givenMa, regulator ? harvester.voltsGiving(givenMa, neededVolts) : neededVolts);
    }
    if (mode === MODES.all && link) {
      if (regulator && givenMa >= regulator.limitMa * ALL) mode = MODES.atLimit;
      else if (this.share.mA > this.share.leastMa + NO_CURRENT && rail.isAtJump) mode = MODES.heldBack;
    }
    rail.conditions.noteMode(mode);
    if (!link) return;
    link.meterSupply(givenMa, volts, rail.standbyShare);
    if (rail.conditions.lead === 0 && givenMa > 0) this.workingVolts.note(harvester.meter.fixedVolts);
  }

  private takePower(powerMw: number): void {
    const { harvester } = this;
    const volts = powerMw > 0 ? harvester.voltsMaking(powerMw) : harvester.openVolts;
    harvester.give(powerMw > 0 ? powerMw / volts : 0, volts);
  }

  private takeOffer(): void {
    const { regulator, link } = this;
    const { offeredMa, offeredVolts } = this.harvester;
    this.offeredMw = offeredMa * offeredVolts;
    if (!regulator) return;
    this.ceilingVolts = regulator.ceilingVolts;
    if (regulator.isLinear) return;
    if (!regulator.canStepUp) this.ceilingVolts = Math.min(regulator.ceilingVolts, offeredVolts);
    this.offeredMw *= regulator.efficiency.at(offeredMa, offeredVolts, offeredVolts);
    link!.meter.flush();
    link!.meter.mode = regulator.efficiency.use(offeredMa, offeredVolts, offeredVolts);
  }
}
