import { FULL, type Battery, type CellState } from "./battery";
import type { Rail } from "./consumers";
import type { BusSolver, OperatingPoint } from "./operatingPoint";
import type { Supply } from "./supply";

/** Below this share of the demand, a shortfall is rounding. */
const ROUNDING = 1e-12;

/** A main bus at a fixed voltage: the batteries share its net current. */
export class RegulatedBus implements BusSolver {
  /** The most that each battery takes of a surplus, on the bus side. */
  private readonly limitsMa: Float64Array;

  constructor(
    private readonly volts: number,
    private readonly main: Rail,
    private readonly supply: Supply,
    private readonly batteries: readonly Battery[],
  ) {
    this.limitsMa = new Float64Array(batteries.length);
  }

  settle(point: OperatingPoint): void {
    this.solve(point);
  }

  solve(point: OperatingPoint): void {
    const { batteries, volts, limitsMa } = this;
    const { cells } = point;
    const demandMa = this.main.meter.fixedMa;
    const netMa = demandMa - this.supply.currentsMa.total - this.supply.powersMw.total / volts;
    point.busVolts = volts;
    point.unusedMw = 0;
    point.failure = undefined;
    for (let index = 0; index < cells.length; index++) cells[index]!.ocv = batteries[index]!.ocv.at(cells[index]!.soc);

    if (netMa > 0 && cells.length === 0 && netMa > demandMa * ROUNDING) point.fail("shortfall", 0);
    const shareMa = netMa >= 0 ? netMa / cells.length : -this.shareSurplus(point, -netMa);
    for (let index = 0; index < cells.length; index++) {
      const battery = batteries[index]!;
      const cell = cells[index]!;
      const isLimited = netMa < 0 && limitsMa[index]! <= -shareMa;
      cell.busMa = isLimited ? 0 - limitsMa[index]! : shareMa;
      const sag = battery.sag(cell.soc);
      if (battery.converter?.isLinear) {
        battery.conduct(cell, cell.busMa, sag);
        if (cell.volts < volts) point.fail("dropout", index);
      } else if (isLimited) {
        battery.conduct(cell, 0 - battery.leakMa, sag);
      } else if (!this.deliver(battery, cell, sag)) {
        point.fail("overload", index);
      }
      if (cell.volts < battery.cutoffVolts) point.fail("cutoff", index);
    }
  }

  meter(from: OperatingPoint, to: OperatingPoint): void {
    for (let index = 0; index < this.batteries.length; index++) {
      const { converter } = this.batteries[index]!;
      const busMa = (from.cells[index]!.busMa + to.cells[index]!.busMa) / 2;
      converter?.carry(busMa - converter.quiescentMa, 0, busMa, from.cells[index]!.ocv);
    }
  }

  /** Solves V·I = P for the cell's share. False if no current can deliver that power. */
  private deliver(battery: Battery, cell: CellState, sag: number): boolean {
    const { busMa, ocv } = cell;
    const efficiency = battery.converter?.efficiency(busMa, ocv) ?? 1;
    const powerMw = busMa > 0 ? (busMa * this.volts) / efficiency : busMa * this.volts * efficiency;
    const discriminant = ocv * ocv - 4 * sag * powerMw;
    const doubleVolts = ocv + Math.sqrt(Math.max(0, discriminant));
    const canDeliver = powerMw === 0 || (discriminant >= 0 && doubleVolts > 0);
    battery.conduct(cell, canDeliver && powerMw !== 0 ? (2 * powerMw) / doubleVolts : 0, sag);
    return canDeliver;
  }

  /** The equal share of the batteries that can still take charge. What none can take is unused. */
  private shareSurplus(point: OperatingPoint, surplusMa: number): number {
    const { batteries, limitsMa } = this;
    for (let index = 0; index < batteries.length; index++)
      limitsMa[index] = this.intakeLimit(batteries[index]!, point.cells[index]!);
    for (let shareMa = surplusMa / batteries.length; ;) {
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

  private intakeLimit(battery: Battery, cell: CellState): number {
    const { converter, leakMa } = battery;
    if (converter?.isLinear) return 0;
    if (cell.soc < FULL) return Infinity;
    const losslessMa = (leakMa * (cell.ocv + leakMa * battery.sag(cell.soc))) / this.volts;
    // The efficiency depends on the current that is sought, but weakly.
    let busMa = losslessMa;
    for (let round = 0; converter && leakMa > 0 && round < 6; round++)
      busMa = losslessMa / converter.efficiency(busMa, cell.ocv);
    return busMa;
  }
}
