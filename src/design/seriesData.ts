/** Samples ready to play. Each holds until the next, and the first is at time 0. */
export interface SeriesData {
  /** In the simulator's unit, or as in the file where a LUT follows. */
  values: Float64Array;
  /** The time between samples; with `timesSeconds`, how long the last one holds. */
  periodSeconds: number;
  /** Rising from 0. Only for samples in uneven steps. */
  timesSeconds?: Float64Array;
}
