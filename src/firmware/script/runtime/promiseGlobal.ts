import { Future, ScriptPromise, toFuture, type Jobs, type Reaction } from "./future";

/** How a combinator makes one outcome of many. */
interface Rule {
  /** Whether this outcome is the result at once. */
  decides(settled: Future): boolean;
  /** Otherwise, once all have settled. */
  conclude(result: Future, all: Future[]): void;
}

const valuesOf = (all: Future[]): unknown[] => all.map(({ value }) => value);

const RULES: Record<string, Rule> = {
  all: { decides: ({ isRejected }) => isRejected, conclude: (result, all) => result.fulfil(valuesOf(all)) },
  race: { decides: () => true, conclude: () => undefined },
  any: {
    decides: ({ isRejected }) => !isRejected,
    conclude: (result, all) => result.reject(new AggregateError(valuesOf(all), "All promises were rejected")),
  },
  allSettled: {
    decides: () => false,
    conclude: (result, all) =>
      result.fulfil(
        all.map(({ isRejected, value }) =>
          isRejected ? { status: "rejected", reason: value } : { status: "fulfilled", value },
        ),
      ),
  },
};

function combine(jobs: Jobs, rule: Rule, values: Iterable<unknown>): ScriptPromise {
  const result = new Future(jobs);
  const all: Future[] = [];
  let settledCount = 0;
  const reaction: Reaction = {
    react(settled) {
      if (result.isSettled) return;
      if (rule.decides(settled)) {
        result.react(settled);
        // Or a loop that races one long wait against many short ones would fill the memory.
        for (const loser of all) {
          loser.hasLost = true;
          loser.unsubscribe(reaction);
        }
      } else if (++settledCount === all.length) {
        rule.conclude(result, all);
      }
    },
  };
  try {
    for (const value of values) all[all.push(toFuture(jobs, value)) - 1]!.subscribe(reaction);
    if (all.length === 0) rule.conclude(result, all);
  } catch (thrown) {
    result.reject(jobs.caught(thrown));
  }
  return new ScriptPromise(result);
}

/** The `Promise` of one run of a script. */
export function promiseGlobal(jobs: Jobs): object {
  const settledBy = (executor: Parameters<Future["settleBy"]>[0]): Future => {
    const future = new Future(jobs);
    future.settleBy(executor);
    return future;
  };
  function Promise(executor: unknown): ScriptPromise {
    if (!new.target) throw new TypeError("Promise needs 'new'.");
    if (typeof executor !== "function") throw new TypeError("new Promise needs a function.");
    return Object.setPrototypeOf(new ScriptPromise(settledBy(executor as never)), new.target.prototype);
  }
  Promise.prototype = ScriptPromise.prototype;
  for (const [name, rule] of Object.entries(RULES))
    Object.assign(Promise, { [name]: (values: Iterable<unknown>) => combine(jobs, rule, values) });
  return Object.assign(Promise, {
    resolve: (value: unknown) => (ScriptPromise.futureOf(value) ? value : new ScriptPromise(toFuture(jobs, value))),
    reject: (reason: unknown) => new ScriptPromise(settledBy((_, reject) => reject(reason))),
    try: (action: (...given: unknown[]) => unknown, ...given: unknown[]) =>
      new ScriptPromise(settledBy((resolve) => resolve(action(...given)))),
    withResolvers() {
      const resolvers = {};
      const future = settledBy((resolve, reject) => Object.assign(resolvers, { resolve, reject }));
      return { promise: new ScriptPromise(future), ...resolvers };
    },
  });
}
