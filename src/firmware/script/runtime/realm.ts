import type { Place } from "../../../design/problems";
import { Time } from "../../../kernel/time";
import type { FirmwareHost } from "../../host";
import type { CompiledScript } from "../compiled";
import { Emitted, Iteration, Task, asyncGenerator, type Body, type Scheduler } from "./coroutines";
import { describeThrown } from "./describe";
import { Future, ScriptPromise, type Reaction } from "./future";
import { promiseGlobal } from "./promiseGlobal";

type BodyMaker = (...given: unknown[]) => Body;

/** A script that the sandbox has evaluated. It holds no state, so every run can use it. */
export interface LoadedScript {
  compiled: CompiledScript;
  instantiate(hooks: Realm, whereabouts: Int32Array, globals: object): BodyMaker;
  sharedGlobals: object;
  /** For a watchdog on another thread: where the script is, its `index`, and a count that grows while time passes. */
  whereabouts?: Int32Array;
  index: number;
}

/** What a script may do in one instant. A pass of a loop and a call each burn 1. */
const FUEL_PER_INSTANT = 50_000_000;
export const FUEL = { job: 25, catch: 250, reading: 25, wait: 250, line: 500 } as const;
/** About as much work as an instant of the simulation. */
const FUEL_PER_INSTANT_OF_WORK = 1000;

const STOPPED = Object.freeze({ toString: () => "The script has been stopped." });
const OUTSIDE = /^(fetch|process|require|window|self|document|XMLHttpRequest|WebSocket|localStorage|indexedDB|eval)$/;
const CLOCKS = /^(setTimeout|setInterval|setImmediate|performance)$/;

function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /^(Maximum call stack|too much recursion)/.test(String(thrown.message));
}

/** One run of one script: its globals, its jobs and its fuel. Rewritten code calls the hooks; the user's cannot. */
export class Realm implements Scheduler {
  readonly globals: Record<string, unknown>;
  /** The last await of something that only the script itself could settle. */
  idlePlace = 0;
  isStopped = false;
  private readonly whereabouts: Int32Array;
  /** Below zero outside `run`, so that no code of the script gets far there. */
  private fuel = -1;
  private fuelLeftInInstant = FUEL_PER_INSTANT;
  private readonly instant = new Time();
  private isRunning = false;
  private pausedPlace = 0;
  private readonly reactions: (Reaction | undefined)[] = [];
  private readonly causes: (Future | undefined)[] = [];
  private jobCount = 0;
  private suspects: Future[] = [];

  constructor(
    private readonly host: FirmwareHost,
    private readonly script: LoadedScript,
  ) {
    this.whereabouts = script.whereabouts ?? new Int32Array(3);
    this.globals = { ...script.sharedGlobals, Promise: promiseGlobal(this) };
    this.globals.globalThis = this.globals;
  }

  get place(): number {
    return this.whereabouts[0]!;
  }

  set place(place: number) {
    this.whereabouts[0] = place;
  }

  locate(place: number = this.place): Place {
    const { file, lines } = this.script.compiled;
    return { file, line: lines[place] };
  }

  /** Runs the module and then its default export, up to their first wait. */
  launch(argument: object, returned: (value: unknown) => void): void {
    const { instantiate } = this.script;
    const { whereabouts, globals } = this;
    function* whole(hooks: Realm): Body {
      const main = yield* instantiate(hooks, whereabouts, globals)();
      if (typeof main !== "function") throw new TypeError("The default export must be a function.");
      return returned(yield main(argument));
    }
    this.run(() => new Task(this, whole(this), new Future(this)).resume());
  }

  /** Does `action`, and then every job that is or becomes due. Whatever goes wrong is a fault. */
  run(action?: () => void): void {
    if (this.isStopped) return;
    if (this.isRunning) return action?.();
    const { whereabouts, host } = this;
    whereabouts[0] = this.pausedPlace;
    whereabouts[1] = this.script.index;
    if (this.instant.compare(host.kernel.now) !== 0) {
      this.instant.set(host.kernel.now);
      this.fuelLeftInInstant = FUEL_PER_INSTANT;
      whereabouts[2]!++;
    }
    this.fuel = this.fuelLeftInInstant;
    this.isRunning = true;
    try {
      action?.();
      this.drain();
    } catch (thrown) {
      this.failWith(thrown, this.place);
    }
    this.isRunning = false;
    const burnt = this.fuelLeftInInstant - this.fuel;
    if (burnt > FUEL_PER_INSTANT_OF_WORK) host.worked(Math.floor(burnt / FUEL_PER_INSTANT_OF_WORK));
    this.fuelLeftInInstant = this.fuel;
    this.fuel = -1;
    this.pausedPlace = whereabouts[0]!;
  }

  /** For a sensor's script, which may be called in the middle of a core's and share its whereabouts. */
  runNested(action: () => void): void {
    const { whereabouts } = this;
    const outerPlace = whereabouts[0]!;
    const outerScript = whereabouts[1]!;
    this.run(action);
    whereabouts[0] = outerPlace;
    whereabouts[1] = outerScript;
  }

  stop(): void {
    this.isStopped = true;
    this.fuel = -1;
  }

  /** Ends the run as a fault. */
  fail(message: string, place: number = this.place): void {
    if (!this.isStopped) this.host.fault(message, this.locate(place));
    this.stop();
  }

  /** Ends the run as a fault, and leaves the script's code. */
  abort(message: string): never {
    this.fail(message);
    this.leave();
  }

  /** Stops, and leaves the script's code. */
  leave(): never {
    this.stop();
    throw STOPPED;
  }

  burn(fuel: number): void {
    if ((this.fuel -= fuel) < 0) this.runDry();
  }

  enqueue(reaction: Reaction, settled: Future): void {
    this.reactions[this.jobCount] = reaction;
    this.causes[this.jobCount++] = settled;
  }

  suspect(rejected: Future): void {
    this.suspects.push(rejected);
  }

  awaits(future: Future): void {
    if (!future.isPromised && !future.isSettled) this.idlePlace = this.place;
  }

  private runDry(): never {
    if (!this.isRunning) throw STOPPED;
    this.abort(`"${this.host.part}" runs on and on while no simulated time passes. Await something that takes time.`);
  }

  private drain(): void {
    const { reactions, causes } = this;
    for (let index = 0; index < this.jobCount; index++) {
      const reaction = reactions[index]!;
      const cause = causes[index]!;
      reactions[index] = causes[index] = undefined;
      this.burn(FUEL.job);
      reaction.react(cause);
    }
    this.jobCount = 0;
    if (this.suspects.length === 0) return;
    const unhandled = this.suspects.find(({ isHandled }) => !isHandled);
    this.suspects = [];
    if (unhandled) this.failWith(unhandled.value, unhandled.errorPlace);
  }

  private failWith(thrown: unknown, place: number): void {
    if (this.isStopped) return;
    let message = "The script threw something that cannot be shown.";
    try {
      message = isStackOverflow(thrown) ? "Functions call each other without end." : describeThrown(thrown);
    } catch {
      // Looking at what was thrown can run the script's code, which can throw again.
    }
    this.fail(message, place);
  }

  // The hooks.

  tick(): void {
    if (--this.fuel < 0) this.runDry();
  }

  at<T>(place: number, value: T): T {
    this.whereabouts[0] = place;
    return value;
  }

  /** A full stack cannot be caught: how deep it goes differs between machines, and it may strike in the simulator. */
  caught(thrown: unknown): unknown {
    if (this.isStopped || isStackOverflow(thrown)) throw thrown;
    this.burn(FUEL.catch);
    return thrown;
  }

  start(makeBody: BodyMaker, self: unknown, given: ArrayLike<unknown>): ScriptPromise {
    this.burn(FUEL.job);
    const result = new Future(this, true);
    try {
      new Task(this, Reflect.apply(makeBody, self, given) as Body, result).resume();
    } catch (thrown) {
      result.reject(this.caught(thrown));
    }
    return new ScriptPromise(result);
  }

  arrow(makeBody: BodyMaker, self: unknown, name: string): unknown {
    const arrow = (...given: unknown[]): ScriptPromise => this.start(makeBody, self, given);
    return name ? Object.defineProperties(arrow, { name: { value: name }, length: { value: makeBody.length } }) : arrow;
  }

  stream(makeBody: BodyMaker, self: unknown, given: ArrayLike<unknown>): object {
    return asyncGenerator(this, Reflect.apply(makeBody, self, given) as Body);
  }

  emit(value: unknown): Emitted {
    return new Emitted(value);
  }

  iterate(source: never): Iteration {
    return new Iteration(this, source);
  }

  delegate(source: never): Body {
    return new Iteration(this, source).delegate();
  }

  parent(get: (key: PropertyKey) => unknown, set: (key: PropertyKey, value: unknown) => void): object {
    return new Proxy({}, { get: (_, key) => get(key), set: (_, key, value) => (set(key, value), true) });
  }

  /** For a variable that the script does not declare. */
  holderOf(name: string): object {
    if (Object.hasOwn(this.globals, name)) return this.globals;
    const advice = CLOCKS.test(name)
      ? ". A script has only simulated time, as in cpu.sleep and cpu.now."
      : OUTSIDE.test(name) && ". A script cannot reach outside the simulation.";
    throw new ReferenceError(`${name} is not defined${advice || ""}`);
  }
}
