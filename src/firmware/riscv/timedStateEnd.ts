import type { StateMachine } from "../../devices/stateMachine";
import type { Kernel } from "../../kernel/kernel";
import { Time } from "../../kernel/time";

/** A plain sensor's interrupt: a state with a `delay`, other than `read` and `write`, has run its full time. */
export function onTimedStateEnd(kernel: Kernel, machine: StateMachine, listener: () => void): void {
  const delays = machine.states.map(({ name }, index) =>
    name === "read" || name === "write" ? undefined : machine.delayOf(index),
  );
  if (delays.every((delay) => delay === undefined)) return;
  const due = new Time();
  let isTimed = false;
  const enter = (state: number): void => {
    // A state that a transaction cuts short has not ended by itself.
    const hasEnded = isTimed && kernel.now.compare(due) >= 0;
    const delay = delays[state];
    isTimed = delay !== undefined;
    if (delay) due.set(kernel.now).add(delay);
    if (hasEnded) listener();
  };
  enter(machine.state.value);
  machine.state.onChange(enter);
}
