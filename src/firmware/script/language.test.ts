import { runInNewContext } from "node:vm";
import { transform } from "sucrase";
import { describe, expect, test } from "vitest";
import { summarise } from "../../simulation/summary";
import { runBody, scripted } from "../../testing/scripts";
import { finish } from "../../testing/simulate";

const PROGRAMS = {
  "the order of jobs": `
    const chain = (name, p) => { for (let i = 0; i < 6; i++) p = p.then(() => log(name + i)); return p; };
    async function viaReturn() { return Promise.resolve(1); }
    async function viaAwait() { return await Promise.resolve(1); }
    await Promise.all([chain("a", Promise.resolve()), chain("b", viaReturn()), chain("c", viaAwait()),
      chain("d", Promise.resolve({ then: (ok) => ok() })), chain("e", Promise.resolve().finally(() => 1)),
      chain("f", Promise.all([1, 2])), chain("g", Promise.race([1])), chain("h", Promise.reject(1).catch(() => 1))]);
    queueMicrotask(() => log("job")); log("sync"); await null;`,
  combinators: `
    const no = (x) => Promise.reject(x), never = new Promise(() => {});
    log(await Promise.all(new Set([1, Promise.resolve(2)])), await Promise.all([]), await Promise.race([never, 3]));
    log(await Promise.allSettled([no("x"), 4]), await Promise.any([no(1), 5]));
    log(await Promise.any([no(1), no(2)]).catch((e) => [e instanceof AggregateError, e.errors]));
    log(await Promise.all([never, no("first"), no("second")]).catch((e) => e), await Promise.all(1).catch((e) => e.name));
    log(never instanceof Promise, never.constructor === Promise, String(never), Promise.resolve(never) === never);
    log(await new Promise((ok, bad) => { ok(1); bad(2); throw 3; }));
    class Mine extends Promise<number> { two() { return 2; } }
    const mine = new Mine((ok) => ok(1)); log(await mine, mine.two());`,
  "classes, this, super and arguments": `
    class Base<T> { constructor(protected readonly x: T) {} async get(a = 1) { return [this.x, a]; } static async make() { return new this(5); } }
    class Child extends Base<number> {
      #hidden = 2
      field = async () => this.#hidden
      async ["comp" + "uted"]() { return this.#twice(); }
      async #twice() { return 2 * this.#hidden; }
      constructor(x) { const early = async () => 1; early(); super(x); }
      override async get() { const inner = async () => super.get(arguments[0]); return [await super.get(7), await inner()]; }
      get plain() { return 9; }
      static { log("static"); }
    }
    const child = await Child.make(); log(await child.get(3), await child.field(), await child.computed(), child.plain);
    const o = { n: 1, async m(a, b) { return this.n + arguments.length; }, f: async function self(n) { return n ? self(n - 1) : "end"; }, async: 4 };
    log(await o.m(1, 2, 3), await o.f(3), o.m.length, o.m.name, o.async);
    const named = async (a, { b }) => ({ a, b }); log(named.name, await named(1, { b: 2 }), await named(1).catch((e) => e.name));
    function Old() {} Old.prototype = Object.create(Base.prototype); Old.prototype.constructor = Old; log(new Old() instanceof Base, Old instanceof Function);
    class Oops extends Error { constructor() { super("m"); this.name = "Oops"; } } log(String(new Oops()));`,
  "TypeScript's own syntax": `
    enum Mode { Off, On = 5, Next } const enum Text { A = "a" } interface Shape { a?: number } type Id<T> = T;
    abstract class A { abstract f(): void; declare y: number; } function over(a: string): void; function over(a: any) { log(a); }
    const id = async <T,>(x: T): Promise<T> => x; over(Mode[Mode.Next] + Text.A);
    log(await id<number>(<number>1 as Id<number>)!, ({ a: 1 } satisfies Shape).a);`,
  "try, catch and finally": `
    async function f(how) { try { if (how) throw new Error(how); return await "ok"; } catch ({ message }) { await 0; return message; } finally { await 0; log("finally"); } }
    log(await f(), await f("bad"));
    for (const i of [1, 2]) { try { continue; } finally { log(await i); } }
    try { await Promise.reject(1); } catch { log("caught"); }
    log(await (async () => { try { throw 1; } finally { return 2; } })());
    const late = Promise.reject("late"); await 0; await late.catch(log);
    try { missing; } catch (e) { log(e.name, typeof missing); } { let inner; } try { inner = 1; } catch (e) { log(e.name); }`,
  "async generators and for await": `
    async function* count(n) { try { for (let i = 0; i < n; i++) log("sent", yield Promise.resolve(i)); return Promise.resolve("done"); } finally { await 0; log("closed"); } }
    async function* outer() { log(yield* count(2)); yield* ["x", Promise.resolve("y")]; }
    for await (const x of outer()) log(x);
    outer: for await (const a of count(3)) { for await (const [b] of [[1], [2]]) { if (a === 0) continue outer; log(a, b); break outer; } }
    let last; try { for await (last of count(3)) throw "out"; } catch (e) { log(e, last); }
    const g = outer(); log(await Promise.all([g.next(), g.next("s"), g.return(9), g.next()]));
    const h = outer(); await h.next(); log(await h.throw("in").catch((e) => e));
    for await (const x of { async *[Symbol.asyncIterator]() { yield 1; } }) log(x);
    function* plain() { log(yield 1); yield* [2]; } log([...plain()]);`,
  "odd syntax": `
    let n = 3, $ = 1, $at = 2, $$ = { $ }
    while (n --> 0) log(n)
    do n++; while (n < 2)
    // import("x") <!-- eval(
    log("import('x') --> <!-- eval(1)", \`--> \${n}\`, /-->/.test("-->"), $ + $at, $$, { import() { return 1 } }.import())
    const o = { f: () => ({ g() { return this.v }, v: 1 }) }, none = null
    log(o.f?.().g(), none?.f().g.h(), (await o).f().v, o.x?.(), typeof(o.f)(), new (class { a = 1 })().a)
    if (n) log("a"); else if (!n) log("b"); else log("c")
    switch (await n) { case 1: log(1); case await 2: log(2); default: log("d") }
    block: { log("in"); if (n) break block; log("never") }
    const { a = await 5, ...rest } = { b: 1 }; let x, y; [x, y = 2] = [1]; ({ x = 3 } = {}); log(a, rest, x, y, -await 2, (await 2) ** 2)
    const fs = []; for (let i = 0; i < 2; i++) fs.push(async () => i); log(await Promise.all(fs.map((f) => f())))
    log(hoisted.name, await hoisted(), ((s, ...v) => s.raw.join() + v)\`a\${1}b\`); async function hoisted() { var v = 1; return v }
    const table = {}; table.constructor = 1; table.toString = 2; log(table, 10n ** 2n + "", [...new Float32Array([0.5])], Math.max(1, 2))`,
};

const AS_JSON = "const log = (...values) => print(JSON.stringify(values));";

describe("a script does what Node does with", () => {
  test.each(Object.entries(PROGRAMS))("%s", async (_, body) => {
    const whole = `async function main({ log: print }) {${AS_JSON}${body}\n}`;
    const expected = [];
    const { code } = transform(whole, { transforms: ["typescript"], disableESTransforms: true });
    await runInNewContext(`"use strict"; (${code})`, { queueMicrotask })({ log: (line) => expected.push(line) });

    const summary = summarise(await finish(scripted(`export default ${whole}`)));
    expect(summary.end.message).toBe("Every workload has finished.");
    expect(summary.console).toEqual(expected);
  });
});

test.each([
  'import type { A } from "a";\nimport { B } from "b";\nexport const N: B = await 4;\nexport default async ({ log }: A) => log(N);',
  "const N = 4;\nfunction go({ log }) { log(N); }\nexport { go as default };",
  "export default async function ({ log }) { log(four()); }\nexport function four() { return 4; }",
])("a module may be written as %j", async (text) => {
  expect(summarise(await finish(scripted(text))).console).toEqual(["4"]);
});

test.each([
  ["const a = 1;\nconst b = ;", /^main.ts:2: .*Unexpected token/],
  ["let a;\n\nlet a;", /^main.ts:3: .*already been declared/],
  ['\nimport fs from "node:fs";\nexport default () => fs;', /^main.ts:2: .*only types/],
  ['export default () =>\n  import("node:fs");', /^main.ts:2: .*only types/],
  ["async function main() {}", /exports nothing to run/],
])("%j is refused with its line", async (text, message) => {
  await expect(finish(scripted(text))).rejects.toThrow(message);
});

test.each([
  ["a throw", "await cpu.run(1);\nthrow new Error('boom');", "main.ts:3: Error: boom"],
  [
    "a helper",
    "async function f() {\nawait cpu.run(1);\nnull.x;\n}\ntry { await f(); } finally {\nlog(1);\n}",
    "main.ts:4: TypeError",
  ],
  ["what follows a call", "const f = () => {\nreturn null;\n};\nf().x;", "main.ts:5: TypeError"],
  [
    "a rejection that nothing handles",
    "(async () => {\nawait cpu.run(1);\nthrow 'lost';\n})();\nawait cpu.sleep(9);",
    "main.ts:4: The script threw lost",
  ],
  [
    "a wrong time",
    "await Promise.all([\ncpu.run(1),\ncpu.sleep('2 mA'),\n]);",
    'main.ts:4: RangeError: "2 mA" is not a time',
  ],
  ["a missing time", "await cpu.sleep();", "main.ts:2: TypeError: Expected a time, not undefined"],
  [
    "a wrong state",
    "parts.radio.setState('sned');",
    'main.ts:2: RangeError: "radio" has no state "sned". Did you mean "send"?',
  ],
  [
    "a wrong address",
    "\ntry { await bus.read(0x30000000); } catch {}",
    'main.ts:3: "mcu" tried to read 1 byte at 0x30000000',
  ],
])("an error in %s is a fault at the user's line", async (_, body, message) => {
  const { end } = await runBody(body);
  expect(end.reason).toBe("fault");
  expect(end.message).toContain(message);
});
