import type { Sensor } from "../../../devices/sensor";
import type { Kernel } from "../../../kernel/kernel";
import { TimedEvent } from "../../../kernel/queue";
import { Time } from "../../../kernel/time";
import type { CoreWaits, Wait } from "./coreWaits";
import type { Future } from "./future";

const NO_TIME = new Time();

/** A sensor's interrupt, as one script sees it. One that nothing waits for stays pending, as a flag would. */
export class InterruptLine {
  /** The waits with no timeout. */
  readonly endless = new Set<Wait>();
  private readonly waiting = new Set<Wait>();
  private isPending = false;
  private newest: Wait | undefined = undefined;
  private readonly delivery = new TimedEvent(() => this.deliver());

  constructor(
    private readonly kernel: Kernel,
    readonly sensor: Sensor,
    private readonly waits: CoreWaits,
    private readonly proceed: () => void,
  ) {}

  /** Whether the sensor could raise it if no core did anything more. */
  get mayCome(): boolean {
    const { machine, logic, hasPower } = this.sensor;
    // Its rail may still be charging.
    return !hasPower || this.delivery.slot >= 0 || machine.willMove || logic?.isBusy === true;
  }

  raise(): void {
    if (this.waiting.size > 0) this.kernel.after(this.delivery, NO_TIME);
    else this.isPending = true;
  }

  clear(): void {
    this.isPending = false;
    this.kernel.cancel(this.delivery);
  }

  /** Gives true at the interrupt, or false at the timeout. */
  wait(timeout: Time | undefined, state: number): Future {
    const wait = this.waits.sleep(timeout, state);
    const { future } = wait;
    wait.result = this.isPending;
    if (this.isPending) {
      this.isPending = false;
      this.waits.end(wait);
      return future;
    }
    this.waiting.add(wait);
    wait.onEnd = () => this.waiting.delete(wait) && this.endless.delete(wait);
    if (!timeout) this.addEndless(wait);
    return wait.future;
  }

  /** It takes over the promise of one that lost a race, or a loop of such races would fill the memory. */
  private addEndless(wait: Wait): void {
    const { newest } = this;
    if (newest && this.endless.has(newest) && newest.future.isAbandoned) {
      [wait.future, newest.future] = [newest.future, wait.future];
      wait.future.hasLost = false;
      this.waits.end(newest);
    }
    this.endless.add((this.newest = wait));
  }

  private deliver(): void {
    this.isPending = [...this.waiting].every(({ future }) => future.isAbandoned);
    for (const wait of this.waiting) {
      wait.result = true;
      this.waits.end(wait);
    }
    this.proceed();
  }
}
