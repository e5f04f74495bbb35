/** Something that waits for a future. */
export interface Reaction {
  react(settled: Future): void;
}

/** What a future needs of its realm. */
export interface Jobs {
  /** Where the script is now. */
  readonly place: number;
  enqueue(reaction: Reaction, settled: Future): void;
  /** It was rejected while nothing waited for it. */
  suspect(rejected: Future): void;
  /** Gives back what a script threw, unless the script has to stop. */
  caught(thrown: unknown): unknown;
}

type Settle = (value: unknown) => void;

/** The inside of a script's promise, which the script never sees. It settles in the order that the language gives. */
export class Future {
  isSettled = false;
  isRejected = false;
  isHandled = false;
  /** It lost a race, so it may well be forgotten. */
  hasLost = false;
  value: unknown = undefined;
  /** Where its error was thrown. */
  errorPlace = 0;
  /** Most futures have one reaction, which then needs no list. */
  private first: Reaction | undefined = undefined;
  private others: Reaction[] | undefined = undefined;

  /** `isPromised` tells that the simulation or an async function is going to settle it. */
  constructor(
    readonly jobs: Jobs,
    readonly isPromised = false,
  ) {}

  get isAbandoned(): boolean {
    return this.hasLost && !this.first;
  }

  subscribe(reaction: Reaction): void {
    this.isHandled = true;
    if (this.isSettled) this.jobs.enqueue(reaction, this);
    else if (this.first) (this.others ??= []).push(reaction);
    else this.first = reaction;
  }

  unsubscribe(reaction: Reaction): void {
    if (this.first === reaction) this.first = this.others?.shift();
    else this.others = this.others?.filter((each) => each !== reaction);
  }

  fulfil(value: unknown): void {
    if (this.isSettled) return;
    this.isSettled = true;
    this.value = value;
    if (this.first) this.jobs.enqueue(this.first, this);
    if (this.others) for (const reaction of this.others) this.jobs.enqueue(reaction, this);
    this.first = this.others = undefined;
  }

  reject(reason: unknown, place: number = this.jobs.place): void {
    if (this.isSettled) return;
    this.isRejected = true;
    this.errorPlace = place;
    if (!this.isHandled) this.jobs.suspect(this);
    this.fulfil(reason);
  }

  /** Takes on the outcome of another. */
  react(settled: Future): void {
    if (settled.isRejected) this.reject(settled.value, settled.errorPlace);
    else this.fulfil(settled.value);
  }

  /** Fulfils it, or follows `value` if that is a promise or has a `then`. */
  resolve(value: unknown): void {
    if ((typeof value !== "object" || value === null) && typeof value !== "function") return this.fulfil(value);
    const inner = ScriptPromise.futureOf(value);
    if (inner === this) return this.reject(new TypeError("A promise cannot wait for itself."));
    if (inner) return this.jobs.enqueue({ react: () => inner.subscribe(this) }, this);
    try {
      const { then } = value as { then?: unknown };
      if (typeof then !== "function") return this.fulfil(value);
      this.jobs.enqueue({ react: () => this.settleBy((...both) => Reflect.apply(then, value, both)) }, this);
    } catch (thrown) {
      this.reject(this.jobs.caught(thrown));
    }
  }

  /** Hands `executor` a `resolve` and a `reject`, of which only the first call counts. */
  settleBy(executor: (resolve: Settle, reject: Settle) => void): void {
    let isDecided = false;
    const once = (settle: Settle) => (value: unknown) => {
      if (isDecided) return;
      isDecided = true;
      settle(value);
    };
    const reject = once((reason) => this.reject(reason));
    try {
      executor(
        once((value) => this.resolve(value)),
        reject,
      );
    } catch (thrown) {
      reject(this.jobs.caught(thrown));
    }
  }

  /** A future for what `handle` makes of this one's outcome. Where it gives no function, the outcome passes on. */
  chain(handlerFor: (isRejected: boolean) => unknown): Future {
    const result = new Future(this.jobs, this.isPromised);
    this.subscribe({
      react: () => {
        const handler = handlerFor(this.isRejected);
        if (typeof handler !== "function") return result.react(this);
        try {
          result.resolve(handler(this.value));
        } catch (thrown) {
          result.reject(this.jobs.caught(thrown));
        }
      },
    });
    return result;
  }
}

/** A future for any value, as `await` takes it. */
export function toFuture(jobs: Jobs, value: unknown): Future {
  const own = ScriptPromise.futureOf(value);
  if (own) return own;
  const future = new Future(jobs);
  future.resolve(value);
  return future;
}

/** The outside of a promise. Its prototype is frozen and does not lead back to this class. */
export class ScriptPromise {
  readonly #future: Future;

  constructor(future: Future) {
    this.#future = future;
  }

  static futureOf(value: unknown): Future | undefined {
    return typeof value === "object" && value !== null && #future in value ? value.#future : undefined;
  }

  get [Symbol.toStringTag](): string {
    return "Promise";
  }

  then(onFulfilled?: unknown, onRejected?: unknown): ScriptPromise {
    return new ScriptPromise(this.#future.chain((isRejected) => (isRejected ? onRejected : onFulfilled)));
  }

  catch(onRejected?: unknown): ScriptPromise {
    return this.then(undefined, onRejected);
  }

  finally(onSettled?: unknown): ScriptPromise {
    if (typeof onSettled !== "function") return this.then();
    const future = this.#future;
    const passOn = (): unknown => {
      if (!future.isRejected) return future.value;
      const failure = new Future(future.jobs);
      failure.react(future);
      return new ScriptPromise(failure);
    };
    const handler = (): ScriptPromise => new ScriptPromise(toFuture(future.jobs, onSettled())).then(passOn);
    return this.then(handler, handler);
  }
}
