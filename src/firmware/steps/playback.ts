import type { SeriesData } from "../../design/seriesData";
import { NOT_PLAYING, type Core } from "../../devices/core";
import type { Kernel } from "../../kernel/kernel";
import { TimedEvent } from "../../kernel/queue";
import { Time } from "../../kernel/time";

/** Plays a measured current once as a core's own. Equal samples in a row cost no event. */
export class Playback {
  readonly length: Time;
  /** The sample that comes next. */
  position = 0;
  private readonly period: Time;
  private readonly event = new TimedEvent(() => this.play());

  constructor(
    private readonly kernel: Kernel,
    private readonly core: Core,
    private readonly data: SeriesData,
    private readonly done: () => void,
  ) {
    this.period = Time.of(data.periodSeconds);
    this.length = this.startOf(data.values.length);
  }

  start(): void {
    this.core.machine.enter(this.core.activeState);
    this.position = 0;
    this.play();
  }

  stop(): void {
    this.kernel.cancel(this.event);
  }

  private play(): void {
    const { position } = this;
    const { values } = this.data;
    if (position === values.length) {
      this.core.playedMa.write(NOT_PLAYING);
      return this.done();
    }
    this.core.playedMa.write(values[position]!);
    do this.position++;
    while (values[this.position] === values[position]);
    // From one sample to the next, so that nothing here has to move when periods are skipped.
    this.kernel.after(this.event, this.startOf(this.position).subtract(this.startOf(position)));
  }

  private startOf(sample: number): Time {
    const { timesSeconds } = this.data;
    if (!timesSeconds) return new Time().addTimes(this.period, sample);
    return sample < timesSeconds.length
      ? Time.of(timesSeconds[sample]!)
      : Time.of(timesSeconds[sample - 1]!).add(this.period);
  }
}
