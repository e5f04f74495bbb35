import { findNodeAtLocation, parseTree, printParseErrorCode, visit, type Node } from "jsonc-parser";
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

/** JSON as people write it, with comments and trailing commas, that remembers where each value stood. */
export class JsonText {
  readonly value: Json;
  private readonly root: Node;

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
    for (let length = path.length; length > 0; length--) {
      const node = findNodeAtLocation(this.root, path.slice(0, length));
      if (node) return this.placeAt((node.parent?.type === "property" ? node.parent : node).offset);
    }
    return { file: this.file };
  }

  private placeAt(offset: number): Place {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return { file: this.file, line: lines.length, column: lines.at(-1)!.length + 1 };
  }

  private checkSyntax(): void {
    let depth = 0;
    const open = (offset: number): void => {
      if (++depth > LIMITS.nesting)
        throw InputError.of(`Values nest over ${LIMITS.nesting} deep.`, this.placeAt(offset));
    };
    const close = (): void => void depth--;
    const visitor: Parameters<typeof visit>[1] = {
      onObjectBegin: open,
      onArrayBegin: open,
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
