import type { SeriesData } from "../../../design/seriesData";
import type { AccessKind, Sensor, SensorLogic } from "../../../devices/sensor";
import { sampleAt } from "../../../devices/seriesSampler";
import { TimedEvent } from "../../../kernel/queue";
import { Time } from "../../../kernel/time";
import type { FirmwareHost, Runner } from "../../host";
import {
  TimeReader,
  commonInterface,
  fromLittleEndian,
  millisecondsOf,
  registerOf,
  shown,
  stateOf,
  toLittleEndian,
} from "./common";
import { MOST_WAITS, TOO_MANY_WAITS } from "./coreWaits";
import { Future, ScriptPromise } from "./future";
import { FUEL, Realm, type LoadedScript } from "./realm";

type Handler = (...given: unknown[]) => unknown;
type Occasion = "onRead" | "onWrite" | "onState";

const NO_TIME = new Time();
const NONE = -1;

/** Gives a sensor the logic of its `script`. */
export class SensorRunner implements Runner, SensorLogic {
  private realm: Realm | undefined = undefined;
  private handlers: Partial<Record<Occasion, Handler>> = {};
  private readonly pending = new Set<TimedEvent>();
  /** The state to go back to after a transaction. */
  private heldState = NONE;
  private starts = 0;
  /** It has power, but the script has yet to set its handlers. */
  private isLaunching = false;

  constructor(
    private readonly host: FirmwareHost,
    private readonly sensor: Sensor,
    private readonly script: LoadedScript,
    private readonly series: ReadonlyMap<string, SeriesData>,
  ) {
    const { machine } = sensor;
    sensor.logic = this;
    machine.state.onChange((state) => {
      if (state !== this.heldState && !sensor.isTransaction(state) && !machine.willMove) this.heldState = NONE;
      if (this.handlers.onState || this.isLaunching)
        this.later(NO_TIME, () => this.tell("onState", machine.states[state]!.name));
    });
  }

  get isBusy(): boolean {
    const { machine } = this.sensor;
    return this.pending.size > 0 || machine.entered !== machine.state.value;
  }

  start(): void {
    this.isLaunching = true;
    this.later(NO_TIME, () => {
      this.isLaunching = false;
      const realm = (this.realm = new Realm(this.host, this.script));
      realm.launch({ ...this.interface(realm), ...commonInterface(this.host, realm, this.starts++) }, () => undefined);
    });
  }

  stop(): void {
    for (const event of this.pending) this.host.kernel.cancel(event);
    this.pending.clear();
    this.realm?.stop();
    this.isLaunching = false;
    this.handlers = {};
    this.heldState = NONE;
  }

  beforeRead(offset: number, size: number): void {
    this.tell("onRead", offset, size);
  }

  accessed(kind: AccessKind, offset: number, data: Uint8Array, duration: Time): void {
    const { machine } = this.sensor;
    if (this.heldState !== NONE && this.sensor.isTransaction(machine.entered)) machine.redirect(this.heldState);
    if (kind === "read" || !this.handlers.onWrite) return;
    const bytes = data.slice();
    // At the transaction's end: after the sensor has left `write`, and before the core goes on.
    this.later(duration, () => this.tell("onWrite", offset, bytes));
  }

  private later(delay: Time, action: () => void): void {
    const event = new TimedEvent(() => {
      this.pending.delete(event);
      action();
    });
    this.pending.add(event);
    this.host.kernel.after(event, delay);
  }

  private tell(occasion: Occasion, ...given: unknown[]): void {
    const { realm } = this;
    const handler = this.handlers[occasion];
    if (!realm || !handler) return;
    realm.runNested(() => {
      realm.burn(FUEL.wait);
      handler(...given);
    });
  }

  private interface(realm: Realm): object {
    const { host, sensor } = this;
    const { name, machine, memory, spec } = sensor;
    const times = new TimeReader(realm);
    const listen = (occasion: Occasion) => (handler: unknown) => {
      if (typeof handler !== "function") throw new TypeError(`${occasion} needs a function, not ${shown(handler)}.`);
      this.handlers[occasion] = handler as Handler;
    };
    const enter = (isHeld: boolean) => (stateName: unknown) => {
      realm.burn(FUEL.reading);
      const state = stateOf(host, name, machine, stateName);
      this.heldState = isHeld ? state : NONE;
      if (isHeld && sensor.isTransaction(machine.entered)) machine.redirect(state);
      else machine.enter(state);
    };
    const self = {
      // A view of its own, so that what the script does to the object does not reach the simulator's.
      memory: new Uint8Array(memory.buffer),
      get now() {
        return millisecondsOf(host.kernel.now);
      },
      get state() {
        return machine.states[machine.entered]!.name;
      },
      get: (register: unknown) => {
        const { offset, size } = registerOf(name, spec.registers, register);
        realm.burn(FUEL.reading);
        return fromLittleEndian(memory.subarray(offset, offset + size));
      },
      set: (register: unknown, value: unknown) => {
        const { offset, size } = registerOf(name, spec.registers, register);
        realm.burn(FUEL.reading);
        memory.set(toLittleEndian(value, size), offset);
      },
      setState: enter(false),
      holdState: enter(true),
      interrupt: () => {
        realm.burn(FUEL.reading);
        sensor.interrupt();
      },
      wait: (time: unknown) => this.wait(realm, times.read(time)),
      onRead: listen("onRead"),
      onWrite: listen("onWrite"),
      onState: listen("onState"),
    };
    return { sensor: self, series: this.samples(), parameters: { ...spec.script!.parameters } };
  }

  private wait(realm: Realm, duration: Time): ScriptPromise {
    realm.burn(FUEL.wait);
    if (this.pending.size >= MOST_WAITS) realm.abort(TOO_MANY_WAITS);
    const future = new Future(realm, true);
    this.later(duration, () => {
      future.fulfil(undefined);
      realm.run();
    });
    return new ScriptPromise(future);
  }

  private samples(): object {
    const { name, spec } = this.sensor;
    const samples = {};
    for (const [key, { at_end }] of Object.entries(spec.script!.series)) {
      const data = this.series.get(`parts.${name}.script.series.${key}`)!;
      const get = (): number => sampleAt(data, at_end, this.host.kernel.now.toSeconds());
      Object.defineProperty(samples, key, { enumerable: true, get });
    }
    return samples;
  }
}
