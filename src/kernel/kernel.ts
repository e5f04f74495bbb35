import { EventQueue, type TimedEvent } from "./queue";
import { Time } from "./time";

/** The update phase's view of a signal. */
export interface Updatable {
  /** Takes the value that was written. */
  update(): void;
  /** Tells the listeners, if the value changed. */
  notify(): void;
}

const MAX_DELTA_CYCLES = 1_000_000;

export class TimeStandsStill extends Error {
  constructor(now: Time) {
    super(`No time passes at ${now.toString()} s: events keep causing each other without a delay.`);
  }
}

/** Runs events in the order of their times and, within one instant, in the order they were scheduled. */
export class Kernel {
  readonly now = new Time();
  eventCount = 0;
  /** How many of those were samples of a series. */
  sampleCount = 0;
  nextOrder = 0;

  private readonly queue = new EventQueue();
  private written: Updatable[] = [];
  private updating: Updatable[] = [];
  private writtenCount = 0;
  isHalted = false;

  /** Replaces any pending run of `event`. With no delay it runs in the next delta cycle. */
  after(event: TimedEvent, delay: Time): void {
    this.cancel(event);
    event.time.set(this.now).add(delay);
    this.enqueue(event);
  }

  at(event: TimedEvent, time: Time): void {
    this.cancel(event);
    event.time.set(time.compare(this.now) > 0 ? time : this.now);
    this.enqueue(event);
  }

  /** Gives a pending event another time. It keeps its turn among the events of an instant. */
  move(event: TimedEvent, time: Time): void {
    this.queue.remove(event);
    event.time.set(time);
    this.queue.insert(event);
  }

  /** Returns what makes an event pending again as it is now, or not pending. */
  save(event: TimedEvent): () => void {
    const { order, slot } = event;
    const time = event.time.clone();
    return () => {
      this.cancel(event);
      if (slot < 0) return;
      event.order = order;
      event.time.set(time);
      this.queue.insert(event);
    };
  }

  pending(): TimedEvent[] {
    return this.queue.all();
  }

  get pendingCount(): number {
    return this.queue.size;
  }

  cancel(event: TimedEvent): void {
    if (event.slot >= 0) this.queue.remove(event);
  }

  requestUpdate(signal: Updatable): void {
    this.written[this.writtenCount++] = signal;
  }

  /** When the next event is due. Valid until the kernel is next used. */
  nextTime(): Time | undefined {
    return this.queue.first()?.time;
  }

  /** No further event runs. */
  halt(): void {
    this.isHalted = true;
  }

  /** Runs delta cycles until nothing more is due at `now`. */
  runInstant(): void {
    for (let cycles = 0; ; cycles++) {
      if (cycles === MAX_DELTA_CYCLES) throw new TimeStandsStill(this.now);
      const ranEvents = this.evaluate();
      if (this.writtenCount > 0) this.update();
      else if (!ranEvents) return;
    }
  }

  /** Lets signals take their written values now, for an event that must see the effect of what it has just done. */
  updateEarly(): void {
    if (this.writtenCount > 0) this.update();
  }

  private enqueue(event: TimedEvent): void {
    event.order = this.nextOrder++;
    this.queue.insert(event);
  }

  private evaluate(): boolean {
    const { queue, now } = this;
    const firstOfNextCycle = this.nextOrder;
    const countBefore = this.eventCount;
    for (let event = queue.first(); event && !this.isHalted; event = queue.first()) {
      if (event.order >= firstOfNextCycle || event.time.compare(now) > 0) break;
      queue.remove(event);
      this.eventCount++;
      if (event.isSample) this.sampleCount++;
      event.action();
    }
    return this.eventCount > countBefore;
  }

  private update(): void {
    const signals = this.written;
    const count = this.writtenCount;
    this.written = this.updating;
    this.updating = signals;
    this.writtenCount = 0;
    // All signals change before any listener looks, and what listeners write waits for the next update.
    for (let index = 0; index < count; index++) signals[index]!.update();
    for (let index = 0; index < count; index++) signals[index]!.notify();
  }
}
