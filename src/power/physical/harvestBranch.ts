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
  readonly givesPower: boolean;
  /** What reaches the bus if it gives a power and nothing holds that back. */
  private offeredMw = 0;
  private ceilingVolts = Infinity;

  constructor(
    readonly harvester: Harvester,
    private readonly rail: Rail,
    readonly link: Link | undefined,
  ) {
    super();
    this.law = link?.law ?? WIRE;
    const regulator = (this.regulator = this.law.regulator);
    this.givesPower = regulator ? !regulator.isLinear : !link && harvester.makesFixedPower;
    this.isConsumer = false;
    this.givesWay = regulator?.givesWay ?? GIVES_WAY.beforeStores;
    harvester.isTracked = this.givesPower;
    harvester.trackedShare = regulator?.trackedShare ?? NaN;
    harvester.onChange = () => this.takeOffer();
  }

  probe(volts: number): void {
    const { regulator, ceilingVolts, law } = this;
    if (this.link?.isClosed === false) return this.setLine(0, 0, 0, Infinity);
    if (volts > ceilingVolts) return this.setLine(0, 0, ceilingVolts, Infinity);
    const limitMa = regulator ? regulator.limitMa : Infinity;
    if (this.givesPower) {
      const kneeVolts = this.offeredMw / limitMa;
      if (volts < kneeVolts) this.setLine(-limitMa, 0, 0, kneeVolts);
      else {
        this.setLine(0, 0, kneeVolts, Infinity);
        this.powerMw = -this.offeredMw;
      }
    } else {
      this.harvester.probe(this, volts, law.dropVolts, law.kiloohms, law.isOneWay);
      if (limitMa < Infinity) this.clamp(volts, -limitMa, Infinity);
    }
    this.narrow(0, ceilingVolts);
  }

  carry(volts: number, mA: number): void {
    const { harvester, regulator, law, rail, link } = this;
    const givenMa = 0 - mA;
    let mode = Math.abs(mA) <= NO_CURRENT && (law.isOneWay || harvester.makesFixedPower) ? MODES.nothing : MODES.all;
    if (this.givesPower) {
      const share = (givenMa * volts) / this.offeredMw;
      // With nothing offered there is no share.
      if (!(share < ALL)) harvester.give(harvester.offeredMa, harvester.offeredVolts);
      else this.takePower(share * harvester.offeredMa * harvester.offeredVolts);
    } else {
      const neededVolts = volts + law.dropVolts + givenMa * law.kiloohms;
      const isApart = givenMa === 0 && link !== undefined;
      if (isApart) harvester.give(0, harvester.openVolts);
      else harvester.give(givenMa, regulator ? harvester.voltsGiving(givenMa, neededVolts) : neededVolts);
    }
    if (mode === MODES.all && link) {
      if (regulator && givenMa >= regulator.limitMa * ALL) mode = MODES.atLimit;
      else if (this.allottedMa > this.leastMa + NO_CURRENT && rail.isAtJump) mode = MODES.heldBack;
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
    link!.meter.mode = regulator.efficiency.use(offeredMa, offeredVolts, offeredVolts);
  }
}
