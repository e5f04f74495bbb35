import { Branch, GIVES_WAY } from "./branch";
import { NO_CURRENT } from "./conditions";
import { WIRE, type Link, type LinkLaw } from "./link";
import type { Rail } from "./rail";
import type { Store } from "./store";
import { UNBOUNDED_MA } from "./tangent";

/** Below this, a resistance drops less than a double can show beside a few volts, and counts as none. */
const NO_KILOOHMS = 1e-11;
/** What sharing out a current of zero can leave. */
const ROUNDING_MA = 1e-20;

/** A store or a capacitor on a bus that follows it, straight or behind a drop and a resistance. */
export class StoreBranch extends Branch {
  /** Of a full store, above its own voltage. Zero holds the bus exactly, which only one store can do. */
  spillKiloohms = 0;
  /** A capacitor that is left as it is: while first voltages are found, and on a regulated bus that nothing supplies. */
  isDetached = false;
  hasSpilt = false;
  private readonly law: LinkLaw;

  constructor(
    readonly store: Store,
    readonly rail: Rail,
    readonly link: Link | undefined,
  ) {
    super();
    this.law = link?.law ?? WIRE;
    this.share.isConsumer = false;
  }

  get isConnected(): boolean {
    return !this.isDetached && (this.link === undefined || this.link.isClosed);
  }

  /** Whether it holds its bus at its own voltage whatever the others draw. */
  get holdsBus(): boolean {
    const { store, law } = this;
    const isIdeal = store.kiloohms + law.kiloohms < NO_KILOOHMS;
    return isIdeal && store.canGive && store.emf > 0 && !law.isOneWay && this.isConnected;
  }

  override storedVolts(): number {
    return this.isConnected && this.store.canGive ? this.store.emf - this.law.dropVolts : 0;
  }

  probe(volts: number): void {
    const { store, law } = this;
    if (!this.isConnected) return this.tangent.setLine(0, 0, 0, Infinity);
    const kiloohms = store.kiloohms + law.kiloohms;
    const emf = store.emf - law.dropVolts;
    const spills = store.isFull && !law.isOneWay;
    const fullVolts = spills ? emf + store.leakMa * kiloohms : Infinity;
    this.share.restMa = law.isOneWay ? 0 : store.leakMa;
    this.share.givesWay = spills ? GIVES_WAY.whenFull : GIVES_WAY.last;
    if (volts > fullVolts)
      return this.setSlope(store.leakMa, volts - fullVolts, this.spillKiloohms, fullVolts, Infinity);
    const isGiving = volts < emf;
    const canTake = !law.isOneWay;
    if (!(isGiving ? store.canGive : canTake))
      return this.tangent.setLine(0, 0, isGiving ? 0 : emf, isGiving ? emf : Infinity);
    const isThrough = store.canGive && canTake && kiloohms >= NO_KILOOHMS;
    this.setSlope(0, volts - emf, kiloohms, isThrough || isGiving ? 0 : emf, isThrough || !isGiving ? fullVolts : emf);
  }

  /** The closed form for a store that is all that is live on its bus. False where the general way is needed. */
  solveAlone(): boolean {
    const { store, rail } = this;
    if (this.link || this.isDetached || !store.canGive) return false;
    const powerMw = rail.foldedMw - rail.suppliedMw;
    const fixedMa = rail.foldedMa + rail.standbyMa;
    const unloaded = store.emf - store.kiloohms * fixedMa;
    const volts =
      powerMw === 0 ? unloaded : (unloaded + Math.sqrt(unloaded * unloaded - 4 * store.kiloohms * powerMw)) / 2;
    const mA = -fixedMa - powerMw / volts;
    if (!(unloaded > 0 && volts > 0) || (store.isFull && mA > store.leakMa)) return false;
    rail.setSolution(volts, 0);
    store.conduct(0 - mA, volts);
    rail.conditions.noteMode(0);
    return true;
  }

  carry(volts: number, mA: number): void {
    const { store, law, rail } = this;
    if (this.isDetached) return store.suspend();
    let givenMa = Math.abs(mA) < ROUNDING_MA ? 0 : 0 - mA;
    const spiltMa = store.isFull && !law.isOneWay ? mA - store.leakMa : 0;
    if (spiltMa > 0) {
      givenMa = 0 - store.leakMa;
      if (rail.conditions.lead === 0) this.hasSpilt = true;
      rail.meter.lossMw += spiltMa * volts;
    }
    const isApart = givenMa === 0 && (law !== WIRE || !store.canGive);
    store.conduct(givenMa, isApart ? store.emf : volts + law.dropVolts + givenMa * law.kiloohms);
    this.link?.meterSupply(givenMa, volts, rail.standbyShare);
    const isLimited = law.isOneWay || !store.canGive;
    rail.conditions.noteMode(spiltMa > NO_CURRENT ? 2 : isLimited && Math.abs(mA) <= NO_CURRENT ? 1 : 0);
  }

  private setSlope(baseMa: number, overVolts: number, kiloohms: number, fromVolts: number, toVolts: number): void {
    if (kiloohms >= NO_KILOOHMS) this.tangent.setLine(baseMa + overVolts / kiloohms, 1 / kiloohms, fromVolts, toVolts);
    else this.tangent.setLine(overVolts < 0 ? -UNBOUNDED_MA : UNBOUNDED_MA, 0, fromVolts, toVolts);
  }
}
