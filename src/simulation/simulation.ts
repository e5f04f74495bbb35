import { InputError, describePlace, type Place } from "../design/problems";
import { TimeStandsStill } from "../kernel/kernel";
import { Time } from "../kernel/time";
import type { StepObserver } from "../power/integrator";
import { GAVE_OUT } from "../power/model";
import { PhysicalModel } from "../power/physicalModel";
import type { PowerSwitch } from "../power/powerSwitch";
import type { Plan } from "./prepare";
import { Programs } from "./programs";
import { Skipper } from "./skip/skipper";
import { System } from "./system";

export type EndReason = "duration" | "battery_empty" | "brown_out" | "workload_done" | "fault";

export interface End {
  reason: EndReason;
  message: string;
  /** Where in a script a fault was. The message begins with it too. */
  place?: Place;
}

/** A swing between two thresholds takes the host about as long as this many instants. */
const FLIP_INSTANTS = 100;

export function endOf(reason: EndReason, message: string, place?: Place): End {
  return place ? { reason, message: `${describePlace(place)}: ${message}`, place } : { reason, message };
}

/** One run of a plan. It moves only when told to, in slices of any size. */
export class Simulation {
  readonly system: System;
  readonly now: Time;
  readonly duration: Time;
  readonly programs: Programs;
  end: End | undefined = undefined;
  /** Only if the run may turn out to be periodic. Without it every period is simulated. */
  skipper: Skipper | undefined;

  /** A run takes its first instant as it is built. To see that one, attach listeners in `beforeStart`. */
  constructor(
    readonly plan: Plan,
    beforeStart?: (simulation: Simulation) => void,
  ) {
    this.system = new System(plan, (message) => this.finish("fault", message));
    this.now = this.system.kernel.now;
    this.duration = Time.of(plan.settings.duration);
    this.programs = new Programs(plan, this.system, (...end) => this.finish(...end));
    this.skipper = this.buildSkipper();
    this.programs.onFinished = () => this.skipper?.restart();
    if (this.system.power.powerSwitch?.isOn === false) this.system.powerDown(() => this.programs.stop());
    else this.programs.start();
    beforeStart?.(this);
    this.advance(0);
  }

  /** From now on `observer` sees every step of the power model, or fills in the periods that are skipped. */
  observe(observer: StepObserver): void {
    this.skipper?.rest(0);
    this.system.power.observe(observer);
  }

  /**
   * Runs on for at most `maxInstants` instants, and no further than `until`; returns how many it took. An instant is
   * a time with events, or a step of the messy model; what firmware computes counts as further ones. Afterwards the
   * events of the present instant have run, and the meters show their effect. Unless `maxInstants` is 1, a leap over
   * many periods may be among the instants.
   */
  advance(maxInstants: number, until: Time = this.duration): number {
    const { now, duration, programs } = this;
    const { kernel, power } = this.system;
    const stop = until.compare(duration) < 0 ? until : duration;
    if (this.end) return 0;
    this.runInstant();
    const skipper = maxInstants > 1 ? this.skipper : undefined;
    if (maxInstants === 1) this.skipper?.restart();
    let instants = 0;
    programs.workInstants = 0;
    while (instants + programs.workInstants < maxInstants && !this.end && now.compare(stop) < 0) {
      const leapInstants = skipper ? skipper.advance(stop) : 0;
      instants += leapInstants;
      if (leapInstants > 0) continue;
      const due = kernel.nextTime();
      const used = power.advance(due && due.compare(stop) < 0 ? due : stop, maxInstants - instants);
      if (used === GAVE_OUT && !power.powerSwitch?.isDue) {
        this.losePower();
      } else {
        instants += Math.max(1, used);
        this.runInstant();
      }
    }
    power.show();
    return Math.min(maxInstants, instants + programs.workInstants);
  }

  private buildSkipper(): Skipper | undefined {
    const { kernel, power, machines } = this.system;
    const workloads = this.programs.repeaters;
    if (!workloads || !(power instanceof PhysicalModel)) return undefined;
    const buses = [...this.system.buses.values()];
    const isWatched = (): boolean => buses.some((bus) => bus.onTransaction);
    return new Skipper(kernel, power, [...workloads, ...buses, ...machines.values()], isWatched);
  }

  /** What is due at `duration` itself lies outside the run. */
  private runInstant(): void {
    const { kernel, power } = this.system;
    const isOver = this.now.compare(this.duration) >= 0;
    try {
      if (!isOver) kernel.runInstant();
    } catch (cause) {
      throw cause instanceof TimeStandsStill ? InputError.of(cause.message) : cause;
    }
    if (!power.settle()) {
      if (!power.powerSwitch?.isDue) this.losePower();
      else if (!isOver && !this.end) return this.flip(power.powerSwitch);
    }
    if (isOver) this.finish("duration", "The run reached its duration.");
  }

  private flip(powerSwitch: PowerSwitch): void {
    const { system, programs, now } = this;
    if (!powerSwitch.isOn && powerSwitch.restarts > 0 && powerSwitch.lastRestart.compare(now) === 0) {
      const message = `No time passes at ${now.toString()} s: the power comes and goes within a picosecond. Raise the capacitance, or move "v_on" and "v_off" apart.`;
      throw InputError.of(message);
    }
    powerSwitch.flip();
    this.skipper?.restart();
    if (powerSwitch.isOn) {
      system.powerUp();
      programs.start();
    } else {
      system.powerDown(() => programs.stop());
    }
    programs.workInstants += FLIP_INSTANTS;
    this.runInstant();
  }

  private losePower(): void {
    const { reason, message } = this.system.power.outage();
    this.finish(reason, message);
  }

  private finish(reason: EndReason, message: string, place?: Place): void {
    if (this.end) return;
    this.end = endOf(reason, message, place);
    this.system.kernel.halt();
    this.programs.flushConsole();
  }
}
