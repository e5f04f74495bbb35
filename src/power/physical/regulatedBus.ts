import { NO_CURRENT } from "./conditions";
import type { Link, Regulator } from "./link";
import type { Rail } from "./rail";
import type { Store } from "./store";
import { StoreBranch } from "./storeBranch";

/** Below this share of the demand, a shortfall is rounding. */
const ROUNDING = 1e-12;
const MODES = { sharing: 0, atLimit: 1, failing: 2 };

/** A store on a regulated bus, behind a converter or as if through a lossless one. */
export class Sharer {
  readonly regulator: Regulator | undefined;
  /** On the bus side: what it gives, and the most that it takes of a surplus. */
  busMa = 0;
  intakeMa = 0;
  /** It cannot even deliver the standby current, and gives none for this step. */
  isExhausted = false;

  constructor(
    readonly store: Store,
    readonly link: Link | undefined,
  ) {
    this.regulator = link?.law.regulator;
  }

  get isConnected(): boolean {
    return this.link?.isClosed !== false;
  }

  get canGive(): boolean {
    return this.isConnected && this.store.canGive && !this.isExhausted;
  }
}

/** A main bus at a fixed voltage: the stores share its net current equally. */
export class RegulatedBus {
  /** In the last solution: the store that could not deliver its share. */
  overloaded: Store | undefined = undefined;
  /** Whether more was drawn than the sources gave, with no store to make up for it. */
  isShort = false;
  private hasSuspended = false;
  private readonly capacitors: StoreBranch[];

  constructor(
    readonly volts: number,
    private readonly rail: Rail,
    readonly sharers: readonly Sharer[],
  ) {
    this.capacitors = rail.branches.filter((branch) => branch instanceof StoreBranch);
    rail.clock.volts = volts;
    rail.clock.isSteady = true;
  }

  solve(): void {
    const { rail, sharers } = this;
    const { conditions } = rail;
    if (conditions.lead === 0) this.review();
    rail.probe(this.volts);
    const givers = this.share(rail.probedMa);
    const netMa = rail.probedMa;
    const isShort = (this.isShort = this.fallsShort(givers));
    const goesWithout = !conditions.loadsHavePower && (this.hasSuspended || this.capacitors.length === 0);
    if (this.overloaded || (isShort && !goesWithout)) conditions.hasFailed = true;
    if (isShort && goesWithout) rail.shareOnTangents(this.volts, 0, Math.min(netMa, rail.standbyMa));
    else rail.shareOnTangents(this.volts, netMa);
    for (let index = 0; index < sharers.length; index++) {
      const { link, busMa } = sharers[index]!;
      link?.meterSupply(busMa, this.volts, rail.standbyShare);
    }
  }

  /** While the loads have no power the run goes on, so what the stores cannot give is done without. */
  private review(): void {
    const { rail, sharers, capacitors } = this;
    for (let index = 0; index < sharers.length; index++) sharers[index]!.isExhausted = false;
    if (rail.conditions.loadsHavePower) {
      if (this.hasSuspended) for (const capacitor of capacitors) capacitor.isDetached = this.hasSuspended = false;
      return;
    }
    const { regime } = rail.conditions;
    for (;;) {
      rail.probe(this.volts);
      const isShort = this.share(rail.probedMa) === 0 && rail.probedMa > -NO_CURRENT;
      if ((isShort || this.overloaded) && !this.hasSuspended && capacitors.length > 0) {
        for (const capacitor of capacitors) capacitor.isDetached = this.hasSuspended = true;
      } else if (this.overloaded) {
        sharers.find(({ store }) => store === this.overloaded)!.isExhausted = true;
      } else {
        break;
      }
    }
    rail.conditions.regime = regime;
  }

  private fallsShort(givers: number): boolean {
    const { probedMa, foldedMa, standbyMa } = this.rail;
    return givers === 0 && probedMa > ROUNDING * (Math.abs(foldedMa) + standbyMa);
  }

  /** Returns how many stores can give. */
  private share(netMa: number): number {
    const { sharers, rail } = this;
    this.overloaded = undefined;
    rail.meter.lossMw = 0;
    let givers = 0;
    for (let index = 0; index < sharers.length; index++) if (sharers[index]!.canGive) givers++;
    const shareMa = netMa >= 0 ? netMa / givers : -this.shareSurplus(-netMa);
    for (let index = 0; index < sharers.length; index++) {
      const sharer = sharers[index]!;
      const isLimited = netMa < 0 && sharer.intakeMa <= -shareMa;
      sharer.busMa = isLimited ? 0 - sharer.intakeMa : netMa >= 0 && !sharer.canGive ? 0 : shareMa;
      const delivers = this.deliver(sharer, isLimited);
      if (!delivers) this.overloaded ??= sharer.store;
      const isHeldBack = isLimited && netMa < -NO_CURRENT;
      rail.conditions.noteMode(!delivers ? MODES.failing : isHeldBack ? MODES.atLimit : MODES.sharing);
    }
    return givers;
  }

  /** Solves V·I = P for a store's share. False if no current can deliver that power. */
  private deliver({ store, regulator, busMa, link }: Sharer, isLimited: boolean): boolean {
    const { emf, kiloohms } = store;
    let mA = busMa;
    let delivers = !regulator || busMa <= regulator.limitMa;
    if (isLimited && store.isFull && busMa < 0 && -busMa < (regulator?.limitMa ?? Infinity)) {
      mA = 0 - store.leakMa;
    } else if (!regulator?.isLinear && busMa !== 0) {
      const efficiency = regulator?.efficiency;
      // Within a stage, the voltage at which the efficiency is read moves a little with the current that is sought.
      const dependsOnVolts = efficiency !== undefined && (efficiency.isOverVoltage || efficiency.followsInput);
      mA = store.meter.stageMa[0]!;
      for (let round = dependsOnVolts && this.rail.conditions.lead > 0 ? 3 : 1; round > 0; round--) {
        const openVolts = dependsOnVolts ? store.openVoltsAt(mA) : 0;
        const share = efficiency ? efficiency.at(busMa, openVolts, openVolts) : 1;
        const powerMw = busMa > 0 ? (busMa * this.volts) / share : busMa * this.volts * share;
        const doubleVolts = emf + Math.sqrt(emf * emf - 4 * kiloohms * powerMw);
        delivers &&= doubleVolts > 0;
        mA = doubleVolts > 0 ? (2 * powerMw) / doubleVolts : 0;
      }
    }
    store.conduct(mA, emf - mA * kiloohms);
    if (regulator && !regulator.efficiency.isFixed && this.rail.conditions.lead === 0) {
      const openVolts = store.openVoltsAt(mA);
      link!.meter.mode = regulator.efficiency.use(busMa, openVolts, openVolts);
    }
    return delivers;
  }

  /** The equal share of the stores that can still take charge. What none can take is unused. */
  private shareSurplus(surplusMa: number): number {
    const { sharers } = this;
    for (let index = 0; index < sharers.length; index++) sharers[index]!.intakeMa = this.intakeOf(sharers[index]!);
    for (let shareMa = surplusMa / sharers.length; ;) {
      let restMa = surplusMa;
      let takers = 0;
      for (let index = 0; index < sharers.length; index++) {
        const { intakeMa } = sharers[index]!;
        if (intakeMa <= shareMa) restMa -= intakeMa;
        else takers++;
      }
      if (takers === 0) {
        this.rail.meter.lossMw = restMa * this.volts;
        return Infinity;
      }
      if (restMa / takers <= shareMa) return shareMa;
      shareMa = restMa / takers;
    }
  }

  private intakeOf({ store, regulator, isConnected }: Sharer): number {
    if (!isConnected || regulator?.isLinear) return 0;
    const limitMa = regulator ? regulator.limitMa : Infinity;
    if (!store.isFull) return limitMa;
    const { leakMa } = store;
    const losslessMa = (leakMa * (store.emf + leakMa * store.kiloohms)) / this.volts;
    const openVolts = store.openVoltsAt(-leakMa);
    // The efficiency depends on the current that is sought, but weakly.
    let busMa = losslessMa;
    for (let round = 0; regulator && leakMa > 0 && round < 6; round++)
      busMa = losslessMa / regulator.efficiency.at(busMa, openVolts, openVolts);
    return Math.min(busMa, limitMa);
  }
}
