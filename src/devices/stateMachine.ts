import type { State } from "../design/states";
import type { Kernel } from "../kernel/kernel";
import { TimedEvent } from "../kernel/queue";
import { Signal } from "../kernel/signal";
import { Time } from "../kernel/time";

interface Move {
  delay: Time;
  next: number;
}

/** The power states of a core or sensor. States go by their index in `states`. */
export class StateMachine {
  /** What the power half listens to. */
  readonly state: Signal<number>;
  private readonly moves: (Move | undefined)[];
  private readonly moveOn = new TimedEvent(() => this.enter(this.pendingState));
  private pendingState = 0;

  constructor(
    private readonly kernel: Kernel,
    readonly states: readonly State[],
    initial: string,
  ) {
    this.moves = states.map(({ move }) => move && { delay: Time.of(move.afterSeconds), next: this.indexOf(move.next) });
    this.state = new Signal(kernel, this.indexOf(initial));
    this.enter(this.state.value);
  }

  /** -1 if there is no such state. */
  indexOf(name: string): number {
    return this.states.findIndex((state) => state.name === name);
  }

  delayOf(state: number): Time | undefined {
    return this.moves[state]?.delay;
  }

  /** Cancels any pending move, even if the state stays the same. */
  enter(state: number): void {
    this.state.write(state);
    const move = this.moves[state];
    if (move) {
      this.pendingState = move.next;
      this.kernel.after(this.moveOn, move.delay);
    } else {
      this.kernel.cancel(this.moveOn);
    }
  }
}
