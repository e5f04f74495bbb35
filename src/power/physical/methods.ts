/**
 * A diagonally implicit Runge-Kutta method whose first stage is the solution at the step's start and whose last is that
 * at its end. Every further stage costs one solution of the circuit.
 */
export interface Method {
  /** Of each stage, as a share of the step. */
  readonly times: Float64Array;
  /** For each stage, the weights of the rates of the earlier ones. */
  readonly earlier: readonly Float64Array[];
  /** The weight of a stage's own rate. */
  readonly diagonal: number;
  readonly weights: Float64Array;
}

function method(diagonal: number, earlier: number[][]): Method {
  const sum = (row: number[]): number => row.reduce((total, weight) => total + weight, 0);
  return {
    diagonal,
    earlier: [[], ...earlier].map((row) => Float64Array.from(row)),
    times: Float64Array.of(0, ...earlier.map((row) => sum(row) + diagonal)),
    weights: earlier.length > 0 ? Float64Array.of(...earlier.at(-1)!, diagonal) : Float64Array.of(1),
  };
}

/** Holds the values of the step's start. Exact while nothing depends on the states. */
export const HOLD = method(0, []);
export const BACKWARD_EULER = method(1, [[0]]);
export const TRAPEZOID = method(1 / 2, [[1 / 2]]);

/** The implicit half of Kennedy and Carpenter's ARK4(3)6L[2]SA: fourth order, and a fast state settles in one long step. */
export const ESDIRK = method(1 / 4, [
  [1 / 4],
  [8611 / 62500, -1743 / 31250],
  [5012029 / 34652500, -654441 / 2922500, 174375 / 388108],
  [15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912],
  [82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211],
]);

/** Its weights less those of its third-order companion. */
export const ESDIRK_ERROR = Float64Array.from(
  [4586570599 / 29645900160, 0, 178811875 / 945068544, 814220225 / 1159782912, -3700637 / 11593932, 61727 / 225920],
  (weight, stage) => ESDIRK.weights[stage]! - weight,
);

export const MOST_STAGES = ESDIRK.times.length;
