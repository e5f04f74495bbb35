import { Time } from "../kernel/time";
import type { Rail } from "./consumers";
import type { Supercap } from "./supercap";

/** Cuts the loads off when any supercapacitor falls to its `v_off`, until all have reached their `v_on`. */
export class PowerSwitch {
  isOn: boolean;
  restarts = 0;
  readonly lastRestart = new Time();
  private earlierOnSeconds = 0;

  constructor(
    private readonly supercaps: readonly Supercap[],
    private readonly main: Rail,
    private readonly now: Time,
  ) {
    this.isOn = supercaps.every(({ isAtOn }) => isAtOn);
    this.apply();
  }

  get isDue(): boolean {
    return this.isOn ? this.supercaps.some(({ isAtOff }) => isAtOff) : this.supercaps.every(({ isAtOn }) => isAtOn);
  }

  get onSeconds(): number {
    return this.earlierOnSeconds + (this.isOn ? this.now.secondsSince(this.lastRestart) : 0);
  }

  flip(): void {
    this.earlierOnSeconds = this.onSeconds;
    this.isOn = !this.isOn;
    if (this.isOn) {
      this.restarts++;
      this.lastRestart.set(this.now);
    }
    this.apply();
  }

  private apply(): void {
    for (const supercap of this.supercaps) supercap.setPowering(this.isOn);
    this.main.setPowered(this.isOn);
  }
}
