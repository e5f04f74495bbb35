import { Time } from "./time";

/** Something that happens at a time. It is pending at most once, and can be scheduled again after it has run. */
export class TimedEvent {
  readonly time = new Time();
  /** Breaks ties between events of one instant. */
  order = 0;
  /** Its place in the queue, or -1. */
  slot = -1;

  /** A sample of a series changes currents, and nothing that a device or a `steps` workload acts on. */
  constructor(
    readonly action: () => void,
    readonly isSample = false,
  ) {}
}

function precedes(a: TimedEvent, b: TimedEvent): boolean {
  return (a.time.compare(b.time) || a.order - b.order) < 0;
}

/** A binary heap whose events know their place, so that cancelling one leaves nothing behind. */
export class EventQueue {
  // Slots past `size` keep stale events: shrinking and regrowing the array would allocate.
  private readonly heap: TimedEvent[] = [];
  size = 0;

  first(): TimedEvent | undefined {
    return this.size > 0 ? this.heap[0] : undefined;
  }

  /** In no particular order. */
  all(): TimedEvent[] {
    return this.heap.slice(0, this.size);
  }

  insert(event: TimedEvent): void {
    this.settle(event, this.size++);
  }

  remove(event: TimedEvent): void {
    const last = this.heap[--this.size]!;
    if (last !== event) this.settle(last, event.slot);
    event.slot = -1;
  }

  /** Moves `event` up or down from the free `slot` to where it belongs. */
  private settle(event: TimedEvent, slot: number): void {
    const { heap, size } = this;
    while (slot > 0 && precedes(event, heap[(slot - 1) >> 1]!)) slot = this.fill(slot, (slot - 1) >> 1);
    for (let child = 2 * slot + 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && precedes(heap[child + 1]!, heap[child]!)) child++;
      if (!precedes(heap[child]!, event)) break;
      slot = this.fill(slot, child);
    }
    heap[slot] = event;
    event.slot = slot;
  }

  private fill(slot: number, from: number): number {
    const moved = this.heap[from]!;
    this.heap[slot] = moved;
    moved.slot = slot;
    return from;
  }
}
