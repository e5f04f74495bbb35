import { warning } from "../../design/problems";
import type { Step, StepsWorkload } from "../../design/schema/workload";
import { accessOf } from "../../design/steps";
import type { Core } from "../../devices/core";
import type { BusRequest } from "../../devices/functionalBus";
import type { Repeater } from "../../kernel/repeater";
import { TimedEvent } from "../../kernel/queue";
import { Time } from "../../kernel/time";
import type { FirmwareHost, Runner } from "../host";
import { Period } from "../period";

/** Starts a step, and tells whether the core has to wait for it. */
type Action = () => boolean;

/** Drives a core through a `steps` workload. */
export class StepsRunner implements Runner, Repeater {
  /** Passes begun. */
  laps = 0;
  readonly mostLaps: number;
  /** Of a pass that never has to wait for the bus. */
  private readonly passLength = new Time();
  private readonly actions: Action[];
  private period: Period | undefined = undefined;
  private readonly resume = new TimedEvent(() => this.proceed());
  private readonly startPass = new TimedEvent(() => this.beginPass());
  private nextAction = 0;

  constructor(
    private readonly host: FirmwareHost,
    private readonly core: Core,
    private readonly workload: StepsWorkload,
  ) {
    this.actions = workload.steps.map((step) => this.compile(step));
    this.mostLaps = workload.repeat === true ? Infinity : workload.repeat || 1;
  }

  get deadline(): Time | undefined {
    return this.period?.deadline;
  }

  describe(state: number[]): void {
    state.push(this.nextAction);
  }

  start(): void {
    const { host } = this;
    const { period } = this.workload;
    const warn = (message: string): void => host.warn(warning(["parts", host.part, "workload", "period"], message));
    this.period = period === undefined ? undefined : new Period(host, Time.of(period), warn);
    this.laps = 0;
    host.kernel.at(this.startPass, host.kernel.now);
  }

  stop(): void {
    this.host.kernel.cancel(this.startPass);
    this.host.kernel.cancel(this.resume);
    this.core.reset();
  }

  private compile(step: Step): Action {
    const { core } = this;
    if ("run" in step) return this.stayIn(core.activeState, step.run);
    if ("cycles" in step) return this.stayIn(core.activeState, step.cycles / core.frequencyHz);
    if ("sleep" in step) return this.stayIn(core.machine.indexOf(step.state), step.sleep);
    if ("set" in step) {
      const [link, sensor] = [this.host.links.get(step.set), this.host.sensors.get(step.set)];
      const state = (link ?? sensor)!.machine.indexOf(step.state);
      return () => {
        if (link) link.set(state);
        else sensor!.setState(state);
        return !core.hasPower;
      };
    }
    const { kind, sensor, size } = accessOf(step);
    const { machine } = this.host.sensors.get(sensor)!;
    this.passLength.add(machine.delayOf(machine.indexOf(kind)) ?? new Time());
    const request: BusRequest = {
      core: core.name,
      kind,
      address: core.bus!.baseOf(sensor)! + step.offset,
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
    this.passLength.add(duration);
    return () => {
      this.core.machine.enter(state);
      this.host.kernel.after(this.resume, duration);
      return true;
    };
  }

  private beginPass(): void {
    if (this.laps++ === this.mostLaps) {
      this.core.machine.enter(this.core.sleepState);
      this.host.finished();
      return;
    }
    this.period?.beginPass();
    this.nextAction = 0;
    this.proceed();
  }

  private proceed(): void {
    const { actions, period } = this;
    while (this.nextAction < actions.length) if (actions[this.nextAction++]!()) return;

    const { kernel } = this.host;
    if (period?.endPass()) this.core.machine.enter(this.core.sleepState);
    kernel.at(this.startPass, period ? period.deadline : kernel.now);
    // Passes that can never be on time run back to back. Without the period they are seen to repeat.
    if (period?.hasOverrun && this.passLength.compare(period.length) >= 0) this.period = undefined;
  }
}
