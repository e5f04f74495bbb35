import { InputError, type Problem } from "../design/problems";
import { specsOf } from "../design/specs";
import type { FirmwareHost } from "../firmware/host";
import { StepsRunner } from "../firmware/steps/stepsRunner";
import { TimeStandsStill } from "../kernel/kernel";
import { Time } from "../kernel/time";
import type { StepObserver } from "../power/integrator";
import { GAVE_OUT } from "../power/model";
import type { Plan } from "./prepare";
import { System } from "./system";

export type EndReason = "duration" | "battery_empty" | "brown_out" | "workload_done" | "fault";

export interface End {
  reason: EndReason;
  message: string;
}

/** One run of a plan. It moves only when told to, in slices of any size. */
export class Simulation {
  readonly system: System;
  readonly now: Time;
  readonly duration: Time;
  /** What firmware has warned of so far. */
  readonly warnings: Problem[] = [];
  end: End | undefined = undefined;
  private runningWorkloads = 0;

  /** A run takes its first instant as it is built. To see that one, attach listeners in `beforeStart`. */
  constructor(
    readonly plan: Plan,
    beforeStart?: (simulation: Simulation) => void,
  ) {
    this.system = new System(plan, (message) => this.finish("fault", message));
    const { kernel, sensors, cores } = this.system;
    this.now = kernel.now;
    this.duration = Time.of(plan.settings.duration);
    const host: FirmwareHost = {
      kernel,
      sensors,
      readingsOf: (part) => this.system.readingsOf(part),
      warn: (problem) => this.warnings.push(problem),
      finished: () => {
        if (--this.runningWorkloads === 0) this.finish("workload_done", "Every workload has finished.");
      },
    };
    for (const [name, { workload }] of specsOf(plan.specs, "core")) {
      if (!workload) continue;
      this.runningWorkloads++;
      new StepsRunner(host, cores.get(name)!, workload);
    }
    beforeStart?.(this);
    this.advance(0);
  }

  /** From now on `observer` sees every step of the power model. */
  observe(observer: StepObserver): void {
    this.system.power.observe(observer);
  }

  /**
   * Runs on for at most `maxInstants` instants, and no further than `until`; returns how many it took. An instant is
   * a time with events, or a step of the messy model. Afterwards the events of the present instant have run, and the
   * meters show their effect.
   */
  advance(maxInstants: number, until: Time = this.duration): number {
    const { now, duration } = this;
    const { kernel, power } = this.system;
    const stop = until.compare(duration) < 0 ? until : duration;
    if (this.end) return 0;
    this.runInstant();
    let instants = 0;
    while (instants < maxInstants && !this.end && now.compare(stop) < 0) {
      const due = kernel.nextTime();
      const used = power.advance(due && due.compare(stop) < 0 ? due : stop, maxInstants - instants);
      if (used === GAVE_OUT) {
        this.losePower();
      } else {
        instants += used;
        this.runInstant();
      }
    }
    power.show();
    return instants;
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
    if (!power.settle()) this.losePower();
    if (isOver) this.finish("duration", "The run reached its duration.");
  }

  private losePower(): void {
    const { reason, message } = this.system.power.outage();
    this.finish(reason, message);
  }

  private finish(reason: EndReason, message: string): void {
    this.end ??= { reason, message };
    this.system.kernel.halt();
  }
}
