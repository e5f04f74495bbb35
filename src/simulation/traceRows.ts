import { Time } from "../kernel/time";
import type { Probe } from "./probes";
import type { Simulation } from "./simulation";

export type RowWriter = (time: Time, values: readonly number[]) => void;

/** Drives a run and hands out its trace row by row: at every change, or at each multiple of `every`. */
export class TraceRows {
  private readonly values: number[];
  private readonly nextRow = new Time();

  constructor(
    private readonly simulation: Simulation,
    private readonly probes: readonly Probe[],
    private readonly write: RowWriter,
    private readonly every?: Time,
  ) {
    this.values = probes.map(() => NaN);
    if (every) return;
    const time = new Time();
    simulation.observe({
      stepStarts: (secondsSinceEvent) => {
        if (this.read()) write(time.setSeconds(secondsSinceEvent).add(simulation.now), this.values);
      },
      stepEnds: () => undefined,
    });
  }

  /** Runs on by about `instants` instants or rows. Call it until the run has ended, and at least once. */
  advance(instants: number): void {
    const { simulation, every, nextRow } = this;
    if (!every) {
      simulation.advance(instants);
      if (simulation.end) this.writeNow();
      return;
    }
    for (let rows = 0; rows < instants; rows++) {
      simulation.advance(instants, nextRow);
      if (simulation.now.compare(nextRow) !== 0) return;
      this.writeNow();
      nextRow.add(every);
      if (simulation.end) return;
    }
  }

  private writeNow(): void {
    this.read();
    this.write(this.simulation.now, this.values);
  }

  /** Whether any value differs from the last read. */
  private read(): boolean {
    const { probes, values } = this;
    let changed = false;
    for (let index = 0; index < probes.length; index++) {
      const value = probes[index]!.read();
      changed ||= value !== values[index];
      values[index] = value;
    }
    return changed;
  }
}
