import { CellState } from "./store";

export type Failure = "cutoff" | "overload" | "dropout" | "shortfall";

/** The main bus and its stores at one instant. */
export class OperatingPoint {
  readonly cells: CellState[];
  busVolts = 1;
  unusedMw = 0;
  /** Quiescent current that is not drawn, because the stores are spent. */
  starvedMa = 0;
  /** What gated sources give to an unregulated bus. */
  gatedMa = 0;
  /** Which equations hold. The integrator finds the time at which this changes. */
  regime = 0;
  failure: Failure | undefined = undefined;
  failedStore = 0;

  constructor(stores: number) {
    this.cells = Array.from({ length: stores }, () => new CellState());
  }

  fail(failure: Failure, store: number): void {
    if (this.failure) return;
    this.failure = failure;
    this.failedStore = store;
  }
}

export interface BusSolver {
  /** Fills in `point` from its cells' `soc`, and changes nothing else. */
  solve(point: OperatingPoint): void;
  /** As `solve`, at the start of a step, where the circuit may switch to other equations. */
  settle(point: OperatingPoint): void;
  /** Meters what flows on the bus at the mean of two points. */
  meter(from: OperatingPoint, to: OperatingPoint): void;
}
