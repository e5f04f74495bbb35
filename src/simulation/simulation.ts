import { formatQuantity, formatSetting } from "../design/format";
import { InputError, type Problem } from "../design/problems";
import { specsOf } from "../design/specs";
import type { FirmwareHost } from "../firmware/host";
import { StepsRunner } from "../firmware/steps/stepsRunner";
import { TimeStandsStill } from "../kernel/kernel";
import { Time } from "../kernel/time";
import type { StepObserver } from "../power/integrator";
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

  constructor(readonly plan: Plan) {
    this.system = new System(plan, (message) => this.finish("fault", message));
    const { kernel, sensors, cores } = this.system;
    this.now = kernel.now;
    this.duration = Time.of(plan.settings.duration);
    const host: FirmwareHost = {
      kernel,
      sensors,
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
    this.advance(0);
  }

  /** From now on `observer` sees every step of the power model. */
  observe(observer: StepObserver): void {
    this.system.network.integrator.observer = observer;
  }

  /**
   * Runs on for at most `maxInstants` instants, and no further than `until`.
   * Afterwards the events of the present instant have run, and the meters show their effect.
   */
  advance(maxInstants: number, until: Time = this.duration): void {
    const { now, duration } = this;
    const { kernel, network } = this.system;
    const { integrator } = network;
    const stop = until.compare(duration) < 0 ? until : duration;
    if (this.end) return;
    this.runInstant();
    for (let instants = 0; instants < maxInstants && !this.end && now.compare(stop) < 0; instants++) {
      const due = kernel.nextTime();
      const next = due && due.compare(stop) < 0 ? due : stop;
      const cutShort = integrator.advance(next.secondsSince(now));
      if (cutShort >= 0) {
        now.add(Time.of(cutShort));
        this.losePower();
      } else {
        now.set(next);
        this.runInstant();
      }
    }
    integrator.show();
  }

  /** What is due at `duration` itself lies outside the run. */
  private runInstant(): void {
    const { kernel, network } = this.system;
    const isOver = this.now.compare(this.duration) >= 0;
    try {
      if (!isOver) kernel.runInstant();
    } catch (cause) {
      throw cause instanceof TimeStandsStill ? InputError.of(cause.message) : cause;
    }
    if (!network.integrator.settle()) this.losePower();
    if (isOver) this.finish("duration", "The run reached its duration.");
  }

  private losePower(): void {
    const { integrator, batteries } = this.system.network;
    const { emptyBattery, point } = integrator;
    if (emptyBattery) return this.finish("battery_empty", `"${emptyBattery.name}" is empty.`);
    if (point.failure === "shortfall") {
      return this.finish("brown_out", "The loads need more than the sources give, and there is no storage.");
    }
    const battery = [...batteries.values()][point.failedBattery]!;
    const { volts, soc } = point.cells[point.failedBattery]!;
    const fell = `fell to ${formatQuantity(volts, "voltage")}`;
    const cause = {
      cutoff: `${fell}, below its cutoff of ${formatSetting(battery.cutoffVolts, "voltage")}`,
      dropout: `${fell}, too low for its linear converter`,
      overload: "cannot deliver the power that the loads need",
    }[point.failure!];
    this.finish("brown_out", `"${battery.name}" ${cause}, at ${formatQuantity(soc, "percent")} charge.`);
  }

  private finish(reason: EndReason, message: string): void {
    this.end ??= { reason, message };
    this.system.kernel.halt();
  }
}
