import { quote, suggest } from "../../../design/problems";
import { parseQuantity, type Dimension } from "../../../design/quantity";
import { quantity } from "../../../design/schema/fields";
import type { RegisterSpec } from "../../../design/schema/registers";
import type { StateMachine } from "../../../devices/stateMachine";
import { Time } from "../../../kernel/time";
import type { FirmwareHost } from "../../host";
import { settableNames, settableState } from "../../settable";
import { describeLine } from "./describe";
import { Future, ScriptPromise } from "./future";
import { seededRandom } from "./random";
import { FUEL, type Realm } from "./realm";

const REMEMBERED_TIMES = 1000;
/** Within the limits of every dimension. */
const USUAL = { min: 1e-9, max: 1e10 };
const LONGEST_PLAIN_MS = 1e13;
/** A double holds this many bytes exactly. */
const WIDEST_REGISTER = 6;

/** For messages, without running any of the script's code. */
export function shown(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? quote(value) : value ? typeof value : String(value);
}

export function readQuantity(value: unknown, dimension: Dimension, positive = false): number {
  if (typeof value !== "string" && typeof value !== "number")
    throw new TypeError(`Expected a ${dimension}, not ${shown(value)}.`);
  // Most never need the schema, which is slow to build but words what is wrong.
  const parsed = parseQuantity(value, dimension).value;
  if (parsed !== undefined && parsed >= USUAL.min && parsed <= USUAL.max) return parsed;
  const { data, error } = quantity(dimension, { positive }).safeParse(value);
  if (error) throw new RangeError(error.issues[0]!.message);
  return data;
}

/** Reads times as a design does: a bare number is in ms. What it returns is valid until its next use. */
export class TimeReader {
  private readonly known = new Map<unknown, Time>();
  private readonly plain = new Time();

  constructor(private readonly realm: Realm) {}

  read(value: unknown): Time {
    if (typeof value === "number" && value >= 0 && value < LONGEST_PLAIN_MS) return this.plain.setSeconds(value / 1000);
    let time = this.known.get(value);
    if (!time) {
      this.realm.burn(FUEL.line);
      if (this.known.size === REMEMBERED_TIMES) this.known.clear();
      this.known.set(value, (time = Time.of(readQuantity(value, "time"))));
    }
    return time;
  }
}

export function millisecondsOf(time: Time): number {
  return time.seconds * 1000 + time.picos / 1e9;
}

export function wholeNumber(value: unknown, noun: string, min: number, max: number): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return value as number;
  throw new RangeError(`The ${noun} must be a whole number from ${min} to ${max}, not ${shown(value)}.`);
}

export function stateOf(host: FirmwareHost, part: string, machine: StateMachine, name: unknown): number {
  const state = settableState(host, machine, name);
  if (state >= 0) return state;
  const names = settableNames(host, machine);
  throw new RangeError(`"${part}" has no state ${shown(name)}.${suggest(shown(name).replaceAll('"', ""), names)}`);
}

export function registerOf(part: string, registers: readonly RegisterSpec[], name: unknown): RegisterSpec {
  const register = registers.find((each) => each.name === name);
  if (!register) {
    const names = registers.map((each) => each.name);
    throw new RangeError(`"${part}" has no register ${shown(name)}.${suggest(shown(name).replaceAll('"', ""), names)}`);
  }
  if (register.size <= WIDEST_REGISTER) return register;
  throw new RangeError(`"${register.name}" has ${register.size} bytes, too many for one number. Use its bytes.`);
}

export function fromLittleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}

/** A negative value is stored in two's complement. */
export function toLittleEndian(value: unknown, size: number): Uint8Array {
  if (!Number.isFinite(value)) throw new TypeError(`A register holds a number, not ${shown(value)}.`);
  return new Uint8Array(size).map((_, index) => Math.floor(Math.trunc(value as number) / 256 ** index));
}

/** `log`, `random` and `assert`, which every script gets. Also completes the realm's globals. */
export function commonInterface(host: FirmwareHost, realm: Realm, starts: number): object {
  const random = seededRandom(`${host.seed} ${host.part} ${starts}`);
  const log = (...values: unknown[]): void => {
    const place = realm.locate();
    const text = describeLine(values);
    realm.burn(FUEL.line + text.length);
    host.log(text, place);
  };
  const assert = (...given: unknown[]): boolean => {
    realm.burn(FUEL.wait);
    const place = realm.locate();
    const isNameFirst = given.length > 1 && typeof given[0] === "string" && typeof given[1] !== "string";
    const [condition, name] = isNameFirst ? [given[1], given[0]] : given;
    if (ScriptPromise.futureOf(condition)) throw new TypeError('assert was given a promise. Put "await" before it.');
    host.assert(describeLine([name ?? `${place.file}:${place.line}`]), Boolean(condition), place);
    return Boolean(condition);
  };
  Object.assign(realm.globals, {
    Math: Object.create(Object.prototype, { ...Object.getOwnPropertyDescriptors(Math), random: { value: random } }),
    console: { log, info: log, warn: log, error: log, debug: log },
    queueMicrotask: (job: () => void) => realm.enqueue({ react: () => job() }, new Future(realm)),
  });
  return { log, random, assert };
}
