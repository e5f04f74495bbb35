import { quote } from "../../design/problems";
import { LIMITS } from "../../design/limits";

/** A whole number, a real or a string, as SystemVerilog has them. */
export type Value = bigint | number | string;

/** Its message says why an expression has no value. */
export class ExpressionError extends Error {}

function fail(message: string): never {
  throw new ExpressionError(message);
}

const WIDEST_BITS = 1024n;
const TOKEN =
  /\s*((?:\d[\d_]*\s*)?'s?[bodh]\s*[\w?]+|'[01]|(?:0x|#)[\da-f_]+[kmgt]?|\d[\d_]*(?:\.\d+)?(?:e[+-]?\d+)?[kmgt]?|[$a-z_][\w$]*|"(?:[^"\\]|\\.)*"|<<<?|>>>?|\*\*|[=!]==?|[<>]=|&&|\|\||[-+*/%&|^~!<>?:(),])/iy;

/** From the loosest binding to the tightest, as in IEEE 1800, table 11-2. */
const LEVELS = ["||", "&&", "|", "^", "&", "== != === !==", "< <= > >=", "<< >> <<< >>>", "+ -", "* / %", "**"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(" ").map((operator) => [operator, rank])));
const RADIX_PREFIXES: Record<string, string> = { b: "0b", o: "0o", d: "", h: "0x" };

const real = (value: Value): number =>
  typeof value === "string" ? fail(`${quote(value)} is not a number`) : Number(value);
const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

function whole(value: Value): bigint {
  if (typeof value === "bigint") return value;
  return Number.isInteger(value) ? BigInt(value) : fail(`${quote(value)} is not a whole number`);
}

function bounded(value: Value): Value {
  return typeof value === "string" || Number.isFinite(Number(value)) ? value : fail("the result is out of range");
}

function bitCount(value: Value): bigint {
  const count = whole(value);
  return count >= 0n && count <= WIDEST_BITS ? count : fail("the result is out of range");
}

function arithmetic(operator: string, a: Value, b: Value): Value {
  if ((operator === "/" || operator === "%") && real(b) === 0) fail("it divides by zero");
  const isWhole = typeof a === "bigint" && typeof b === "bigint";
  switch (operator) {
    case "+":
      return isWhole ? a + b : real(a) + real(b);
    case "-":
      return isWhole ? a - b : real(a) - real(b);
    case "*":
      return isWhole ? a * b : real(a) * real(b);
    case "/":
      return isWhole ? a / b : real(a) / real(b);
    case "%":
      return whole(a) % whole(b);
    case "**":
      return isWhole && b >= 0n ? a ** bitCount(b) : real(a) ** real(b);
    case "<<":
    case "<<<":
      return whole(a) << bitCount(b);
    case ">>":
    case ">>>":
      return whole(a) >> bitCount(b);
    case "&":
      return whole(a) & whole(b);
    case "|":
      return whole(a) | whole(b);
    case "^":
      return whole(a) ^ whole(b);
    case "<":
      return truth(real(a) < real(b));
    case "<=":
      return truth(real(a) <= real(b));
    case ">":
      return truth(real(a) > real(b));
    case ">=":
      return truth(real(a) >= real(b));
    default:
      return truth((typeof a === typeof b ? a === b : real(a) === real(b)) === operator.startsWith("="));
  }
}

const FUNCTIONS = new Map<string, (...values: Value[]) => Value>([
  ["$clog2", (value) => (whole(value) > 1n ? BigInt((whole(value) - 1n).toString(2).length) : 0n)],
  ["$pow", (base, exponent) => real(base) ** real(exponent)],
  ["$sqrt", (value) => Math.sqrt(real(value))],
  ["$exp", (value) => Math.exp(real(value))],
  ["$ln", (value) => Math.log(real(value))],
  ["$log10", (value) => Math.log10(real(value))],
  ["$floor", (value) => Math.floor(real(value))],
  ["$ceil", (value) => Math.ceil(real(value))],
  ["$rtoi", (value) => whole(Math.trunc(real(value)))],
  ["$itor", real],
  ["$signed", whole],
  ["$unsigned", whole],
]);

/** Verilog's literals, and the scaled integers of 1685-2009 such as 0x10, #FF and 4K. */
function literal(token: string): Value {
  const text = token.replace(/[\s_]/g, "").toLowerCase();
  if (text.length > 2 * Number(WIDEST_BITS)) fail("a number is too long");
  const [, width, radix, digits] = /^(\d*)'s?([bodh]?)(.+)$/.exec(text) ?? [];
  const [, plain, scale = ""] = /^((?:0x|#)[\da-f]+|\d+)([kmgt]?)$/.exec(text) ?? [];
  if (plain) return BigInt(plain.replace("#", "0x")) * 1024n ** BigInt(scale ? "kmgt".indexOf(scale) + 1 : 0);
  const spelled = digits === undefined ? text : (RADIX_PREFIXES[radix!] ?? "") + digits;
  if (Number.isNaN(Number(spelled))) fail(`${quote(token)} is not a number`);
  if (digits === undefined) return Number(spelled);
  if (!/^(0[box])?[\da-f]+$/.test(spelled) || (!radix?.match(/[boh]/) && !/^\d+$/.test(spelled))) {
    fail(`${quote(token)} is not a number`);
  }
  return width ? BigInt.asUintN(Number(bitCount(BigInt(width))), BigInt(spelled)) : BigInt(spelled);
}

function tokenise(text: string): string[] {
  const pattern = new RegExp(TOKEN);
  const tokens: string[] = [];
  while (pattern.lastIndex < text.length) {
    const at = pattern.lastIndex;
    tokens.push(pattern.exec(text)?.[1] ?? fail(`${quote(text.slice(at).trim())} is not understood`));
  }
  return tokens;
}

/** Computed only when needed, so that `n ? 8 / n : 0` is no error. */
type Lazy = () => Value;

class Parser {
  private at = 0;

  constructor(
    private readonly tokens: string[],
    private readonly lookUp: (name: string) => Value,
  ) {}

  parse(): Lazy {
    const value = this.conditional(0);
    if (this.at < this.tokens.length) fail(`${quote(this.tokens[this.at])} is out of place`);
    return value;
  }

  private accept(token: string): boolean {
    return this.tokens[this.at] === token && ++this.at > 0;
  }

  private expect(token: string): void {
    if (!this.accept(token)) fail(`a "${token}" is missing`);
  }

  private conditional(depth: number): Lazy {
    const condition = this.binary(0, depth);
    if (!this.accept("?")) return condition;
    const ifTrue = this.conditional(depth + 1);
    this.expect(":");
    const ifFalse = this.conditional(depth + 1);
    return () => (real(condition()) ? ifTrue() : ifFalse());
  }

  private binary(loosest: number, depth: number): Lazy {
    const first = this.operand(depth);
    const rest: [string, Lazy][] = [];
    while ((PRECEDENCE.get(this.tokens[this.at]!) ?? -1) >= loosest) {
      const operator = this.tokens[this.at++]!;
      rest.push([operator, this.binary(PRECEDENCE.get(operator)! + 1, depth + 1)]);
    }
    return () =>
      rest.reduce((left, [operator, right]) => {
        if (operator === "&&") return truth(real(left) !== 0 && real(right()) !== 0);
        if (operator === "||") return truth(real(left) !== 0 || real(right()) !== 0);
        return bounded(arithmetic(operator, left, right()));
      }, first());
  }

  private operand(depth: number): Lazy {
    if (depth > LIMITS.expressionNesting) fail("it nests too deeply");
    const token = this.tokens[this.at++] ?? fail("a value is missing");
    if (token === "(") {
      const inner = this.conditional(depth + 1);
      this.expect(")");
      return inner;
    }
    if (/^[-+!~]$/.test(token)) {
      const inner = this.operand(depth + 1);
      if (token === "!") return () => truth(real(inner()) === 0);
      return () => (token === "~" ? ~whole(inner()) : arithmetic(token, 0n, inner()));
    }
    if (/^[\d'#]/.test(token)) return () => bounded(literal(token));
    if (token.startsWith('"')) return () => token.slice(1, -1);
    if (token.startsWith("$")) return this.call(token, depth);
    return /^[a-z_]/i.test(token) ? () => this.lookUp(token) : fail(`${quote(token)} is out of place`);
  }

  private call(name: string, depth: number): Lazy {
    const apply = FUNCTIONS.get(name) ?? fail(`the function ${name} is not supported`);
    const operands: Lazy[] = [];
    this.expect("(");
    do operands.push(this.conditional(depth + 1));
    while (this.accept(","));
    this.expect(")");
    if (operands.length !== apply.length) fail(`${name} has the wrong number of arguments`);
    return () => bounded(apply(...operands.map((operand) => operand())));
  }
}

export function evaluate(text: string, lookUp: (name: string) => Value): Value {
  return new Parser(tokenise(text.trim()), lookUp).parse()();
}
