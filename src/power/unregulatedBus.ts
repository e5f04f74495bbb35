import type { Branch, Rail } from "./consumers";
import type { BusSolver, OperatingPoint } from "./operatingPoint";
import { FULL, type Store } from "./store";
import type { Supply } from "./supply";

/** Parts of `OperatingPoint.regime`. Each gated source that conducts in full adds `GATE_OPEN`. */
const DROPOUT_CHANGES = 1;
const GATE_LIMITS = 2;
const GATE_HOLDS = 4;
const GATE_OPEN = 8;

/** What an unregulated bus remembers of the run so far. */
export interface BusHistory {
  lowestVolts: number;
  highestVolts: number;
  dropoutCount: number;
  everDroppedCount: number;
}

/** A main bus that sits at the terminal voltage of its one store. */
export class UnregulatedBus implements BusSolver {
  /** Branches that were ever in dropout. */
  readonly droppedOut = new Set<Branch>();
  /** While the loads had power. */
  lowestVolts = Infinity;
  highestVolts = 0;
  /** Highest voltage first, so the first `dropoutCount` are those in dropout. */
  private readonly linear: Branch[];
  private dropoutCount = 0;

  constructor(
    private readonly main: Rail,
    private readonly supply: Supply,
    private readonly store: Store,
    branches: readonly Branch[],
  ) {
    this.linear = branches.filter((branch) => branch.canDropOut()).sort((a, b) => b.vref! - a.vref!);
  }

  history(): BusHistory {
    const { lowestVolts, highestVolts, dropoutCount } = this;
    return { lowestVolts, highestVolts, dropoutCount, everDroppedCount: this.droppedOut.size };
  }

  rewind({ lowestVolts, highestVolts, dropoutCount, everDroppedCount }: BusHistory): void {
    const { linear, droppedOut } = this;
    this.lowestVolts = lowestVolts;
    this.highestVolts = highestVolts;
    while (this.dropoutCount > dropoutCount) linear[--this.dropoutCount]!.setDropout(false);
    while (this.dropoutCount < dropoutCount) linear[this.dropoutCount++]!.setDropout(true);
    while (droppedOut.size > everDroppedCount) droppedOut.delete(linear[droppedOut.size - 1]!);
  }

  settle(point: OperatingPoint): void {
    this.solve(point);
    if (!(point.regime & DROPOUT_CHANGES)) return;
    while (this.leavesDropout(point.busVolts)) {
      this.linear[--this.dropoutCount]!.setDropout(false);
      this.solve(point);
    }
    while (this.entersDropout(point.busVolts)) {
      const branch = this.linear[this.dropoutCount++]!;
      branch.setDropout(true);
      this.droppedOut.add(branch);
      this.solve(point);
    }
  }

  solve(point: OperatingPoint): void {
    const { store, supply } = this;
    const cell = point.cells[0]!;
    const ocv = (cell.ocv = store.ocvAt(cell.soc));
    const sag = store.sag(cell.soc);
    const powerMw = this.main.meter.powerMw - supply.powersMw.total;
    const isFull = cell.soc >= FULL;
    const restingVolts = ocv + store.leakMa * sag;
    let fixedMa = this.main.meter.fixedMa;
    let volts = terminalVolts(ocv, sag, fixedMa, powerMw);
    let currentMa = fixedMa + powerMw / volts;
    point.regime = point.gatedMa = point.unusedMw = point.starvedMa = 0;
    point.failure = undefined;

    for (let index = 0; index < supply.gated.length; index++) {
      const { volts: sourceVolts, availableMa } = supply.gated[index]!;
      const neededMa = fixedMa + powerMw / sourceVolts;
      const spareMa = -store.leakMa - neededMa;
      const isCharged =
        sourceVolts - restingVolts <= store.restsBelowVolts && restingVolts - sourceVolts <= store.restsAboveVolts;
      if (isCharged && spareMa <= 0 && -spareMa < availableMa && !isFull) {
        // Charged up to the source's voltage: the source carries the loads, and the store rests.
        volts = restingVolts;
        currentMa = -store.leakMa;
        point.gatedMa += fixedMa + powerMw / volts - currentMa;
        point.regime += GATE_HOLDS;
        break;
      }
      if (sourceVolts + store.restsAboveVolts < (isFull ? Math.min(volts, restingVolts) : volts)) break;
      const openVolts = terminalVolts(ocv, sag, fixedMa - availableMa, powerMw);
      if ((isFull ? Math.min(openVolts, restingVolts) : openVolts) > sourceVolts + store.restsAboveVolts) {
        // Fully open, it would lift the bus above itself. It gives just enough to hold the bus at its own voltage.
        const limitedMa = neededMa - (ocv - sourceVolts) / sag;
        if (!(limitedMa > 0)) break;
        volts = sourceVolts;
        currentMa = neededMa - limitedMa;
        point.gatedMa += limitedMa;
        point.regime += GATE_LIMITS;
        break;
      }
      fixedMa -= availableMa;
      volts = openVolts;
      currentMa = fixedMa + powerMw / volts;
      point.gatedMa += availableMa;
      point.regime += GATE_OPEN;
    }

    if (!(volts > 0)) {
      point.fail("overload", 0);
      store.conduct(cell, 0, sag, 0);
      point.busVolts = ocv || 1;
      return;
    }
    if (isFull && currentMa < -store.leakMa) {
      currentMa = -store.leakMa;
      volts = restingVolts;
      point.unusedMw = (point.gatedMa - this.main.meter.fixedMa + currentMa) * volts - powerMw;
    }
    if (cell.soc <= store.spentSoc && currentMa > 0) {
      point.starvedMa = currentMa;
      currentMa = 0;
    }
    store.conduct(cell, currentMa, sag, powerMw);
    point.busVolts = cell.volts = volts;
    if (volts < store.cutoffVolts) point.fail("cutoff", 0);
    if (this.entersDropout(volts) || this.leavesDropout(volts)) point.regime += DROPOUT_CHANGES;
  }

  meter(from: OperatingPoint, to: OperatingPoint): void {
    if (this.main.isPowered) {
      this.lowestVolts = Math.min(this.lowestVolts, from.busVolts, to.busVolts);
      this.highestVolts = Math.max(this.highestVolts, from.busVolts, to.busVolts);
    }
    const { gated } = this.supply;
    // Weighted by voltage, so that the energy given equals the energy that the store's step took.
    let restMa = (from.gatedMa * from.busVolts + to.gatedMa * to.busVolts) / (from.busVolts + to.busVolts);
    for (let index = 0; index < gated.length; index++) {
      const givenMa = Math.max(0, Math.min(restMa, gated[index]!.availableMa));
      gated[index]!.pass(givenMa);
      restMa -= givenMa;
    }
  }

  private entersDropout(volts: number): boolean {
    return (
      this.dropoutCount < this.linear.length && volts < this.linear[this.dropoutCount]!.vref! && this.main.isPowered
    );
  }

  private leavesDropout(volts: number): boolean {
    return this.dropoutCount > 0 && (volts > this.linear[this.dropoutCount - 1]!.vref! || !this.main.isPowered);
  }
}

/** The upper root of V = ocv − sag · (fixedMa + powerMw / V), or 0 if there is none. */
function terminalVolts(ocv: number, sag: number, fixedMa: number, powerMw: number): number {
  const unloaded = ocv - sag * fixedMa;
  if (powerMw === 0) return unloaded;
  const discriminant = unloaded * unloaded - 4 * sag * powerMw;
  return discriminant < 0 ? 0 : (unloaded + Math.sqrt(discriminant)) / 2;
}
