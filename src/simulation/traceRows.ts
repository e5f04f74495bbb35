import { Time } from "../kernel/time";
import type { Probe } from "./probes";
import type { Simulation } from "./simulation";

export type RowWriter = (time: Time, values: readonly number[]) => void;

/** Drives a run from where it is to `until`, and hands out its trace: a row at every change, or at each multiple of `every`. */
export class TraceRows {
  /** The last row has been written. */
  isDone = false;
  private readonly values: number[];
  private readonly nextRow = new Time();

  constructor(
    private readonly simulation: Simulation,
    private readonly probes: readonly Probe[],
    private readonly write: RowWriter,
    private readonly every?: Time,
    private readonly until: Time = simulation.duration,
  ) {
    this.values = probes.map(() => NaN);
    if (every) {
      this.nextRow.catchUp(simulation.now, every);
      return;
    }
    const time = new Time();
    simulation.observe({
      stepStarts: (secondsSinceEvent) => {
        if (!this.isDone && this.read()) write(time.setSeconds(secondsSinceEvent).add(simulation.now), this.values);
      },
      stepEnds: () => undefined,
    });
  }

  /** Runs on by about `instants` instants or rows. Call it until `isDone`, or until the run has ended and at least once. */
  advance(instants: number): void {
    const { simulation, every, nextRow, until } = this;
    for (let left = instants; left > 0 && !this.isDone;) {
      left -= Math.max(1, simulation.advance(left, every && nextRow.compare(until) < 0 ? nextRow : until));
      this.isDone = simulation.end !== undefined || simulation.now.compare(until) >= 0;
      if (every ? simulation.now.compare(nextRow) !== 0 : !this.isDone) continue;
      this.writeNow();
      if (every) nextRow.add(every);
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
