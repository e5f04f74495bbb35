import { freeName, toIdentifier } from "../../design/document";
import type { Time } from "../../kernel/time";
import type { TraceColumn, TraceWriter } from "./trace";

/** Viewers keep a time in a signed 64-bit count of ticks. */
const MAX_TICKS = 9e18;
const PICO_DIGITS = 12;
const MAX_STATE_CHARACTERS = 32;

/** The text of a column's change to `value`. `before` is NaN at first. */
type Change = (value: number, before: number) => string;

/** A value change dump of IEEE 1364, with a scope for each part. */
export class VcdTrace implements TraceWriter {
  readonly header: string;
  private readonly changes: Change[];
  private readonly previous: number[];
  /** The decimals of a second that a tick resolves. */
  private readonly decimals: number;
  private readonly scopes = new Map<string, string[]>();
  private variables = 0;
  private lastTick: string | undefined;

  /** The tick is a picosecond, as the kernel's, unless `endSeconds` is too many of those. */
  constructor(columns: readonly TraceColumn[], endSeconds: number) {
    this.decimals = Math.min(PICO_DIGITS, Math.floor(Math.log10(MAX_TICKS / endSeconds)));
    this.changes = columns.map((column) => this.declare(column));
    this.previous = columns.map(() => NaN);
    const unit = Math.ceil(this.decimals / 3);
    this.header = [
      "$version Milliwatt $end",
      "$comment current in mA, voltage in V, power in mW, soc in percent; state in ASCII; direction 1 is a write $end",
      `$timescale ${10 ** (3 * unit - this.decimals)} ${["s", "ms", "us", "ns", "ps"][unit]} $end`,
      ...[...this.scopes].flatMap(([part, lines]) => scope(part, lines)),
      "$enddefinitions $end\n",
    ].join("\n");
  }

  row(time: Time, values: readonly number[]): string {
    const { changes, previous, lastTick } = this;
    let text = "";
    for (let index = 0; index < values.length; index++) {
      const value = values[index]!;
      if (value !== previous[index]) text += changes[index]!(value, previous[index]!);
      previous[index] = value;
    }
    const decimals = String(time.picos).padStart(PICO_DIGITS, "0").slice(0, this.decimals);
    this.lastTick = `${time.seconds}${decimals}`.replace(/^0+(?=\d)/, "");
    if (lastTick === undefined) return `#${this.lastTick}\n$dumpvars\n${text}$end\n`;
    return this.lastTick === lastTick ? text : `#${this.lastTick}\n${text}`;
  }

  private declare({ signal, states, bits }: TraceColumn): Change {
    const dot = signal.lastIndexOf(".");
    const [part, name] = [toIdentifier(signal.slice(0, dot)), toIdentifier(signal.slice(dot + 1))];
    if (!this.scopes.has(part)) this.scopes.set(part, []);
    const lines = this.scopes.get(part)!;
    if (states) return this.declareStates(lines, name, states);
    const code = this.addVariable(lines, bits ? "wire" : "real", bits ?? 64, name);
    if (bits === 1) return (value) => `${value}${code}\n`;
    return bits ? (value) => `b${value.toString(2)} ${code}\n` : (value) => `r${value} ${code}\n`;
  }

  /** The standard has no strings, so a state is a vector of characters, and a wire that bears its name. */
  private declareStates(lines: string[], name: string, states: readonly string[]): Change {
    const taken = new Set<string>();
    const names = states.map((state) => {
      const free = freeName(toIdentifier(state).slice(0, MAX_STATE_CHARACTERS), (wanted) => taken.has(wanted));
      taken.add(free);
      return free;
    });
    const characters = names.reduce((longest, { length }) => Math.max(longest, length), 1);
    const vector = this.addVariable(lines, "reg", 8 * characters, name);
    const wireLines: string[] = [];
    const wires = names.map((state) => this.addVariable(wireLines, "wire", 1, state));
    lines.push(scope(`in_${name}`, wireLines).join("\n"));
    const entries = names.map((state, index) => {
      const ascii = [...state.padEnd(characters)].map((letter) => letter.charCodeAt(0).toString(2).padStart(8, "0"));
      return `b${ascii.join("")} ${vector}\n1${wires[index]}\n`;
    });
    return (value, before) => {
      const left = Number.isNaN(before) ? wires.filter((_, index) => index !== value) : [wires[before]];
      return entries[value] + left.map((wire) => `0${wire}\n`).join("");
    };
  }

  /** Returns its code. Codes have only letters and digits, which no reader takes for a keyword or a time. */
  private addVariable(lines: string[], type: "real" | "reg" | "wire", bits: number, name: string): string {
    const code = `v${(this.variables++).toString(36)}`;
    const range = type === "real" || bits === 1 ? "" : ` [${bits - 1}:0]`;
    lines.push(`$var ${type} ${bits} ${code} ${name}${range} $end`);
    return code;
  }
}

function scope(name: string, lines: readonly string[]): string[] {
  return [`$scope module ${name} $end`, ...lines, "$upscope $end"];
}
