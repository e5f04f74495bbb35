import { Future, ScriptPromise, toFuture, type Jobs, type Reaction } from "./future";

/** An async function after rewriting: it yields what it awaits. */
export type Body = Generator<unknown, unknown, unknown>;
type Resumption = "next" | "throw" | "return";

export interface Scheduler extends Jobs {
  place: number;
  /** The script is about to wait for this. */
  awaits(future: Future): void;
}

/** Every generator function has a prototype of its own, which makes looking these up on a generator slow. */
const RESUME = Object.getPrototypeOf(function* () {}).prototype as Body;

/** What an async generator yields, as opposed to what it awaits. */
export class Emitted {
  readonly #isEmitted = true;

  /** A `relay` comes from a `yield*`, which wants to be told how it is resumed. A `return` ends the generator. */
  constructor(
    readonly value: unknown,
    readonly kind: "yield" | "relay" | "return" = "yield",
  ) {}

  /** Unlike `instanceof`, this runs no trap of a script's proxy. */
  static is(yielded: unknown): yielded is Emitted {
    return typeof yielded === "object" && yielded !== null && #isEmitted in yielded;
  }
}

/** Drives one call of an async function. */
export class Task implements Reaction {
  constructor(
    protected readonly scheduler: Scheduler,
    private readonly body: Body,
    protected result: Future,
  ) {}

  react(settled: Future): void {
    if (!settled.isRejected) return this.resume(RESUME.next, settled.value);
    this.scheduler.place = settled.errorPlace;
    this.resume(RESUME.throw, settled.value);
  }

  resume(method: (value: unknown) => IteratorResult<unknown> = RESUME.next, value?: unknown): void {
    let step: IteratorResult<unknown>;
    try {
      step = method.call(this.body, value);
    } catch (thrown) {
      return this.threw(this.scheduler.caught(thrown));
    }
    if (step.done) this.returned(step.value);
    else this.yielded(step.value);
  }

  protected yielded(value: unknown): void {
    const future = toFuture(this.scheduler, value);
    this.scheduler.awaits(future);
    future.subscribe(this);
  }

  protected returned(value: unknown): void {
    this.result.resolve(value);
  }

  protected threw(reason: unknown): void {
    this.result.reject(reason);
  }
}

/** Drives an async generator through its requests, one at a time. */
class Stream extends Task {
  private readonly requests: { how: Resumption; value: unknown; result: Future }[] = [];
  private isRelaying = false;

  request(how: Resumption, value: unknown): ScriptPromise {
    const result = new Future(this.scheduler, true);
    if (this.requests.push({ how, value, result }) === 1) this.serve();
    return new ScriptPromise(result);
  }

  private serve(): void {
    const { how, value, result } = this.requests[0]!;
    this.result = result;
    if (how !== "return") return this.pass(how, value);
    toFuture(this.scheduler, value).subscribe({
      react: (settled) => this.pass(settled.isRejected ? "throw" : "return", settled.value),
    });
  }

  private pass(how: Resumption, value: unknown): void {
    if (!this.isRelaying) return this.resume(RESUME[how], value);
    this.isRelaying = false;
    this.resume(RESUME.next, [how, value]);
  }

  private moveOn(): void {
    this.requests.shift();
    if (this.requests.length > 0) this.serve();
  }

  protected override yielded(value: unknown): void {
    if (!Emitted.is(value)) return super.yielded(value);
    if (value.kind === "return") return this.resume(RESUME.return, value.value);
    this.isRelaying = value.kind === "relay";
    this.result.fulfil({ value: value.value, done: false });
    this.moveOn();
  }

  protected override returned(value: unknown): void {
    this.result.fulfil({ value, done: true });
    this.moveOn();
  }

  protected override threw(reason: unknown): void {
    this.result.reject(reason);
    this.moveOn();
  }
}

export function asyncGenerator(scheduler: Scheduler, body: Body): object {
  const stream = new Stream(scheduler, body, new Future(scheduler));
  const generator = {
    next: (value: unknown) => stream.request("next", value),
    throw: (value: unknown) => stream.request("throw", value),
    return: (value: unknown) => stream.request("return", value),
    [Symbol.asyncIterator]: (): object => generator,
    [Symbol.toStringTag]: "AsyncGenerator",
  };
  return generator;
}

type AnyIterator = Partial<Record<Resumption, (value?: unknown) => unknown>>;

/** The state of a `for await` or a `yield*`. Its generators run inside the script's own, and yield what they await. */
export class Iteration {
  value: unknown = undefined;
  private readonly iterator: AnyIterator;
  private readonly isAsync: boolean;
  private isOpen = false;

  constructor(
    private readonly scheduler: Scheduler,
    source: Partial<AsyncIterable<unknown> & Iterable<unknown>> | undefined,
  ) {
    const makeAsync = source?.[Symbol.asyncIterator];
    const make = makeAsync ?? source?.[Symbol.iterator];
    if (typeof make !== "function") throw new TypeError("This value is not iterable.");
    this.isAsync = make === makeAsync;
    this.iterator = Reflect.apply(make, source, []) as AnyIterator;
  }

  /** Whether there is another value. */
  *step(how: Resumption = "next", sent?: unknown): Generator<unknown, boolean, unknown> {
    this.isOpen = false;
    const answer = this.iterator[how]!(sent);
    const step = (this.isAsync ? yield answer : answer) as IteratorResult<unknown>;
    if (typeof step !== "object" || step === null) throw new TypeError("An iterator's result must be an object.");
    this.value = this.isAsync ? step.value : yield step.value;
    return (this.isOpen = !step.done);
  }

  *close(): Generator<unknown, void, unknown> {
    if (this.isOpen && this.iterator.return) yield* this.step("return");
    this.isOpen = false;
  }

  /** Closes it after an error, which stays the error that counts. */
  *abandon(): Generator<unknown, void, unknown> {
    const { place } = this.scheduler;
    try {
      yield* this.close();
    } catch (thrown) {
      this.scheduler.caught(thrown);
    }
    this.scheduler.place = place;
  }

  *delegate(): Body {
    let [how, sent]: [Resumption, unknown] = ["next", undefined];
    while (this.iterator[how] && (yield* this.step(how, sent)))
      [how, sent] = (yield new Emitted(this.value, "relay")) as [Resumption, unknown];
    if (how === "return") yield new Emitted(this.iterator.return ? this.value : sent, "return");
    if (this.iterator[how]) return this.value;
    yield* this.close();
    throw new TypeError(`The iterator has no method "${how}".`);
  }
}
