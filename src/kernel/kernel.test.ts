import { expect, test } from "vitest";
import { Kernel } from "./kernel";
import { TimedEvent } from "./queue";
import { Signal } from "./signal";
import { Time } from "./time";

test("events run by time, then as scheduled, and cancelled ones never", () => {
  const kernel = new Kernel();
  const ran: number[] = [];
  const events = [2, 1, 1, 1].map((seconds, index) => {
    const event = new TimedEvent(() => ran.push(index));
    kernel.after(event, Time.of(seconds));
    return event;
  });
  kernel.cancel(events[2]!);
  for (let next = kernel.nextTime(); next; next = kernel.nextTime()) {
    kernel.now.set(next);
    kernel.runInstant();
  }
  expect(ran).toEqual([1, 3, 0]);
});

test("a signal shows its last write only after the delta cycle", () => {
  const kernel = new Kernel();
  const signal = new Signal(kernel, 0);
  const seen: number[] = [];
  signal.onChange((value) => seen.push(value));
  for (const value of [1, 2])
    kernel.after(
      new TimedEvent(() => {
        signal.write(value);
        seen.push(signal.value);
      }),
      new Time(),
    );
  kernel.runInstant();
  expect(seen).toEqual([0, 0, 2]);
});

test("a billion milliseconds add up exactly", () => {
  expect(Time.of(1e-12).addTimes(Time.of(0.001), 1e9).toString()).toBe("1000000.000000000001");
});
