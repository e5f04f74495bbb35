import { formatSetting } from "../../design/format";
import { warning } from "../../design/problems";
import type { Step, StepsWorkload } from "../../design/schema/workload";
import { accessOf } from "../../design/steps";
import type { Core } from "../../devices/core";
import type { BusRequest } from "../../devices/functionalBus";
import { TimedEvent } from "../../kernel/queue";
import { Time } from "../../kernel/time";
import type { FirmwareHost } from "../host";

/** Starts a step, and tells whether the core has to wait for it. */
type Action = () => boolean;

/** Drives a core through a `steps` workload. */
export class StepsRunner {
  private readonly actions: Action[];
  private readonly period?: Time;
  private readonly resume = new TimedEvent(() => this.proceed());
  private readonly startPass = new TimedEvent(() => this.beginPass());
  /** The first multiple of the period after the start of this pass. */
  private readonly deadline = new Time();
  private passesLeft: number;
  private nextAction = 0;
  private hasOverrun = false;

  constructor(
    private readonly host: FirmwareHost,
    private readonly core: Core,
    workload: StepsWorkload,
  ) {
    this.actions = workload.steps.map((step) => this.compile(step));
    this.period = workload.period === undefined ? undefined : Time.of(workload.period);
    this.passesLeft = workload.repeat === true ? Infinity : workload.repeat || 1;
    host.kernel.at(this.startPass, host.kernel.now);
  }

  private compile(step: Step): Action {
    const { core } = this;
    if ("run" in step) return this.stayIn(core.activeState, step.run);
    if ("cycles" in step) return this.stayIn(core.activeState, step.cycles / core.frequencyHz);
    if ("sleep" in step) return this.stayIn(core.machine.indexOf(step.state), step.sleep);
    if ("set" in step) {
      const { machine } = this.host.sensors.get(step.set)!;
      const state = machine.indexOf(step.state);
      return () => {
        machine.enter(state);
        return false;
      };
    }
    const { kind, sensor, size } = accessOf(step);
    const request: BusRequest = {
      core: core.name,
      kind,
      address: core.bus!.baseOf(sensor) + step.offset,
      data: "write" in step ? Uint8Array.from(step.data) : new Uint8Array(size),
      done: () => this.proceed(),
    };
    return () => {
      core.transact(request);
      return true;
    };
  }

  private stayIn(state: number, seconds: number): Action {
    const duration = Time.of(seconds);
    return () => {
      this.core.machine.enter(state);
      this.host.kernel.after(this.resume, duration);
      return true;
    };
  }

  private beginPass(): void {
    if (this.passesLeft-- === 0) {
      this.core.machine.enter(this.core.sleepState);
      this.host.finished();
      return;
    }
    if (this.period) this.moveDeadline(this.period);
    this.nextAction = 0;
    this.proceed();
  }

  private moveDeadline(period: Time): void {
    const { deadline } = this;
    const { now } = this.host.kernel;
    if (deadline.add(period).compare(now) > 0) return;
    // An overrun may have skipped many periods.
    if (deadline.catchUp(now, period).compare(now) === 0) deadline.add(period);
  }

  private proceed(): void {
    const { actions, deadline } = this;
    while (this.nextAction < actions.length) if (actions[this.nextAction++]!()) return;

    const { kernel } = this.host;
    if (this.period) {
      const lateness = kernel.now.compare(deadline);
      if (lateness < 0) this.core.machine.enter(this.core.sleepState);
      else if (lateness > 0 && !this.hasOverrun) this.warnOfOverrun(this.period);
    }
    kernel.at(this.startPass, deadline);
  }

  private warnOfOverrun(period: Time): void {
    this.hasOverrun = true;
    const time = (seconds: number): string => formatSetting(seconds, "time");
    const late = time(this.host.kernel.now.secondsSince(this.deadline));
    const message = `A pass of "${this.core.name}" overran its period of ${time(period.toSeconds())} by ${late}, so the next began at once.`;
    this.host.warn(warning(["parts", this.core.name, "workload", "period"], message));
  }
}
