import type { SeriesSpec } from "../design/schema/data";
import type { SeriesData } from "../design/seriesData";
import type { Kernel } from "../kernel/kernel";
import { TimedEvent } from "../kernel/queue";
import { Signal } from "../kernel/signal";
import { Time } from "../kernel/time";

/** Plays a series onto a signal. Equal samples in a row cost no event. */
export class SeriesPlayer {
  readonly sample: Signal<number>;
  private readonly period: Time;
  private readonly passStart = new Time();
  private readonly due = new Time();
  private readonly event = new TimedEvent(() => this.play(), true);
  private index = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly data: SeriesData,
    private readonly atEnd: SeriesSpec["at_end"],
  ) {
    this.period = Time.of(data.periodSeconds);
    this.sample = new Signal(kernel, data.values[0]!);
    if (atEnd === "zero" || data.values.some((value) => value !== data.values[0])) this.scheduleChange();
  }

  private play(): void {
    if (this.index === this.data.values.length) {
      if (this.atEnd === "zero") this.sample.write(0);
      if (this.atEnd !== "repeat") return;
      this.index = 0;
      this.passStart.set(this.kernel.now);
    }
    this.sample.write(this.data.values[this.index]!);
    this.scheduleChange();
  }

  private scheduleChange(): void {
    const { values, timesSeconds } = this.data;
    const value = values[this.index];
    let index = this.index + 1;
    while (index < values.length && values[index] === value) index++;
    this.index = index;

    const { due } = this;
    if (!timesSeconds) due.set(this.passStart).addTimes(this.period, index);
    else if (index < values.length) due.setSeconds(timesSeconds[index]!).add(this.passStart);
    else
      due
        .setSeconds(timesSeconds[index - 1]!)
        .add(this.passStart)
        .add(this.period);
    this.kernel.at(this.event, due);
  }
}
