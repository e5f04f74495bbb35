import { parseTree, printParseErrorCode, visit, type Node } from "jsonc-parser";
import { plural } from "../design/format";
import type { Json, Path } from "../design/json";
import { LIMITS } from "../design/limits";
import { InputError, type Place } from "../design/problems";

const SYNTAX_ERRORS: Record<string, string> = {
  InvalidSymbol: "this is not JSON; names and text go in straight double quotes",
  InvalidNumberFormat: "this number is malformed",
  PropertyNameExpected: "a key in double quotes is expected",
  ValueExpected: "a value is expected",
  ColonExpected: "a colon is expected",
  CommaExpected: "a comma is expected before this",
  CloseBraceExpected: "a closing } is expected",
  CloseBracketExpected: "a closing ] is expected",
  EndOfFileExpected: "there is more text after the last closing bracket",
  UnexpectedEndOfString: "this text has no closing quote",
  InvalidEscapeCharacter: "a backslash in text has to be doubled",
};

const OPTIONS = { allowTrailingComma: true };

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (const { 0: lineEnd, index } of text.matchAll(/\r\n?|\n/g)) starts.push(index + lineEnd.length);
  return starts;
}

/** JSON as people write it, with comments and trailing commas, that remembers where each value stood. */
export class JsonText {
  readonly value: Json;
  private readonly root: Node;
  /** Both are filled when first needed, so that a file with many mistakes is not searched once for each. */
  private readonly members = new Map<Node, Map<string, Node>>();
  private lineStarts?: number[];

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    if (text.trim() === "") throw InputError.of("The file is empty.", { file });
    this.checkSyntax();
    this.root = parseTree(text, [], OPTIONS)!;
    this.value = this.build(this.root);
  }

  /** The place of the value at `path`, or of the nearest one around it. */
  placeOf(path: Path): Place {
    let node = this.root;
    for (const key of path) {
      const child = this.childOf(node, key);
      if (!child) break;
      node = child;
    }
    if (node === this.root) return { file: this.file };
    return this.placeAt((node.parent?.type === "property" ? node.parent : node).offset);
  }

  private childOf(node: Node, key: string | number): Node | undefined {
    if (node.type === "array") return typeof key === "number" ? node.children![key] : undefined;
    if (node.type !== "object") return undefined;
    if (!this.members.has(node))
      this.members.set(node, new Map(node.children!.map(({ children }) => [children![0]!.value, children![1]!])));
    return this.members.get(node)!.get(String(key));
  }

  private placeAt(offset: number): Place {
    const starts = (this.lineStarts ??= lineStartsOf(this.text));
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - starts[low]! + 1 };
  }

  private checkSyntax(): void {
    let [depth, values] = [0, 0];
    const count = (offset: number): void => {
      if (++values <= LIMITS.jsonValues) return;
      const message = `There are over ${plural(LIMITS.jsonValues, "value")}, the limit. Keep long series in data files.`;
      throw InputError.of(message, this.placeAt(offset));
    };
    const open = (offset: number): void => {
      count(offset);
      if (++depth > LIMITS.nesting)
        throw InputError.of(`Values nest over ${LIMITS.nesting} deep.`, this.placeAt(offset));
    };
    const close = (): void => void depth--;
    const visitor: Parameters<typeof visit>[1] = {
      onObjectBegin: open,
      onArrayBegin: open,
      onLiteralValue: (_, offset) => count(offset),
      onObjectEnd: close,
      onArrayEnd: close,
      onError: (code, offset) => {
        const cause = SYNTAX_ERRORS[printParseErrorCode(code)] ?? "this character is not allowed here";
        throw InputError.of(`Broken JSON: ${cause}.`, this.placeAt(offset));
      },
    };
    visit(this.text, visitor, OPTIONS);
  }

  private build(node: Node): Json {
    if (node.type === "array") return node.children!.map((child) => this.build(child));
    if (node.type === "number" && !Number.isFinite(node.value)) {
      throw InputError.of("This number is too large.", this.placeAt(node.offset));
    }
    if (node.type !== "object") return node.value as Json;
    const entries = new Map<string, Json>();
    for (const property of node.children!) {
      const [key, value] = property.children as [Node, Node];
      if (entries.has(key.value)) {
        throw InputError.of(`The key "${key.value}" appears twice. Rename or remove one.`, this.placeAt(key.offset));
      }
      entries.set(key.value, this.build(value));
    }
    return Object.fromEntries(entries);
  }
}
