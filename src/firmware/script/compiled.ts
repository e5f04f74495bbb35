import type { AccessKind } from "../../devices/sensor";

/** A bus access as far as the text tells it. */
export interface WrittenAccess {
  kind: AccessKind;
  /** The name before `.read` or `.write`: a part's, or `bus`. */
  target: string;
  /** An offset, an address or a register's name. */
  at?: number | string;
  size?: number;
}

/** The code that leads up to one wait or bus access, and that wait. */
export interface WrittenSegment {
  /** The place of the wait. */
  place: number;
  label: string;
  firstLine: number;
  lastLine: number;
  isFirst: boolean;
  access?: WrittenAccess;
  reads: string[];
  writes: string[];
  /** The places of the segments that can come next. */
  successors: number[];
}

/** The place of whatever follows the script's last wait. */
export const END_PLACE = 0;

/** Plain data, which depends on the script's text alone and can be sent to another process. */
export interface CompiledScript {
  file: string;
  /** An expression for a function of the hooks, the place array and the globals. It gives the module as a generator. */
  code: string;
  /** The user's line of each place. A place is a statement or a call, and running code keeps track of its own. */
  lines: number[];
  segments: WrittenSegment[];
  /** Each `parts.NAME` in the text. */
  partMentions: { name: string; line: number }[];
  warnings: { message: string; line: number }[];
}

/** The language's own globals that a script has. Each is frozen, and none reaches outside. */
export const SHARED_GLOBALS: readonly string[] = `
  undefined NaN Infinity isFinite isNaN parseFloat parseInt decodeURI decodeURIComponent encodeURI encodeURIComponent
  Object Array Boolean Number BigInt String Symbol RegExp Date JSON Reflect Proxy Map Set WeakMap WeakSet
  Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError URIError
  ArrayBuffer DataView Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
  BigInt64Array BigUint64Array Float32Array Float64Array`
  .trim()
  .split(/\s+/);

/** With those that each run makes for itself. */
export const GLOBALS: readonly string[] = [
  ...SHARED_GLOBALS,
  ...["Function", "Math", "Promise", "console", "queueMicrotask", "globalThis"],
];
