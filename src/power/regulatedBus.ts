import type { Rail } from "./consumers";
import type { BusSolver, OperatingPoint } from "./operatingPoint";
import { FULL, type CellState, type Store } from "./store";
import type { Supply } from "./supply";

/** Below this share of the demand, a shortfall is rounding. */
const ROUNDING = 1e-12;

/** A main bus at a fixed voltage: the stores share its net current. */
export class RegulatedBus implements BusSolver {
  /** The most that each store takes of a surplus, on the bus side. */
  private readonly limitsMa: Float64Array;

  constructor(
    private readonly volts: number,
    private readonly main: Rail,
    private readonly supply: Supply,
    private readonly stores: readonly Store[],
  ) {
    this.limitsMa = new Float64Array(stores.length);
  }

  settle(point: OperatingPoint): void {
    this.solve(point);
  }

  solve(point: OperatingPoint): void {
    const { stores, volts, limitsMa } = this;
    const { cells } = point;
    const demandMa = this.main.meter.fixedMa;
    const netMa = demandMa - this.supply.currentsMa.total - this.supply.powersMw.total / volts;
    point.busVolts = volts;
    point.unusedMw = 0;
    point.failure = undefined;
    let givers = 0;
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index]!;
      cell.ocv = stores[index]!.ocvAt(cell.soc);
      if (cell.soc > stores[index]!.spentSoc) givers++;
    }
    point.starvedMa = netMa > 0 && givers === 0 && cells.length > 0 ? netMa : 0;

    if (netMa > 0 && cells.length === 0 && netMa > demandMa * ROUNDING) point.fail("shortfall", 0);
    const shareMa = netMa >= 0 ? netMa / givers : -this.shareSurplus(point, -netMa);
    for (let index = 0; index < cells.length; index++) {
      const store = stores[index]!;
      const cell = cells[index]!;
      const isLimited = netMa < 0 && limitsMa[index]! <= -shareMa;
      cell.busMa = isLimited ? 0 - limitsMa[index]! : netMa >= 0 && cell.soc <= store.spentSoc ? 0 : shareMa;
      const sag = store.sag(cell.soc);
      if (store.converter?.isLinear) {
        store.conduct(cell, cell.busMa, sag, 0);
        if (cell.volts < volts && this.main.isPowered) point.fail("dropout", index);
      } else if (isLimited) {
        store.conduct(cell, 0 - store.leakMa, sag, 0);
      } else if (!this.deliver(store, cell, sag)) {
        point.fail("overload", index);
      }
      if (cell.volts < store.cutoffVolts) point.fail("cutoff", index);
    }
  }

  meter(from: OperatingPoint, to: OperatingPoint): void {
    for (let index = 0; index < this.stores.length; index++) {
      const { converter } = this.stores[index]!;
      const busMa = (from.cells[index]!.busMa + to.cells[index]!.busMa) / 2;
      converter?.carry(busMa - converter.quiescentMa, 0, busMa, from.cells[index]!.ocv);
    }
  }

  /** Solves V·I = P for the cell's share. False if no current can deliver that power. */
  private deliver(store: Store, cell: CellState, sag: number): boolean {
    const { busMa, ocv } = cell;
    const efficiency = store.converter?.efficiency(busMa, ocv) ?? 1;
    const powerMw = busMa > 0 ? (busMa * this.volts) / efficiency : busMa * this.volts * efficiency;
    const discriminant = ocv * ocv - 4 * sag * powerMw;
    const doubleVolts = ocv + Math.sqrt(Math.max(0, discriminant));
    const canDeliver = powerMw === 0 || (discriminant >= 0 && doubleVolts > 0);
    store.conduct(cell, canDeliver && powerMw !== 0 ? (2 * powerMw) / doubleVolts : 0, sag, powerMw);
    return canDeliver;
  }

  /** The equal share of the stores that can still take charge. What none can take is unused. */
  private shareSurplus(point: OperatingPoint, surplusMa: number): number {
    const { stores, limitsMa } = this;
    for (let index = 0; index < stores.length; index++)
      limitsMa[index] = this.intakeLimit(stores[index]!, point.cells[index]!);
    for (let shareMa = surplusMa / stores.length; ;) {
      let restMa = surplusMa;
      let takers = 0;
      for (let index = 0; index < limitsMa.length; index++) {
        if (limitsMa[index]! <= shareMa) restMa -= limitsMa[index]!;
        else takers++;
      }
      if (takers === 0) {
        point.unusedMw = restMa * this.volts;
        return Infinity;
      }
      if (restMa / takers <= shareMa) return shareMa;
      shareMa = restMa / takers;
    }
  }

  private intakeLimit(store: Store, cell: CellState): number {
    const { converter, leakMa } = store;
    if (converter?.isLinear) return 0;
    if (cell.soc < FULL) return Infinity;
    const losslessMa = (leakMa * (cell.ocv + leakMa * store.sag(cell.soc))) / this.volts;
    // The efficiency depends on the current that is sought, but weakly.
    let busMa = losslessMa;
    for (let round = 0; converter && leakMa > 0 && round < 6; round++)
      busMa = losslessMa / converter.efficiency(busMa, cell.ocv);
    return busMa;
  }
}
