import { parse, type Comment, type Program } from "acorn";
import { simple } from "acorn-walk";
import { transform } from "sucrase";
import { InputError } from "../../../design/problems";
import type { CompiledScript } from "../compiled";
import { Calls } from "./calls";
import { Flow } from "./flow";
import { Rewriter } from "./rewrite";
import { findReferences, type References } from "./scopes";
import { cutIntoSegments } from "./segments";
import { Places, Unsupported, lineOf, namesAlong } from "./syntax";

/** sucrase keeps every line where it was. */
function withoutTypes(text: string, file: string): string {
  if (/\.[cm]?js$/i.test(file)) return text;
  return transform(text, { transforms: ["typescript"], disableESTransforms: true }).code;
}

function parseModule(text: string): { program: Program; source: string } {
  const comments: Comment[] = [];
  const program = parse(text, { ecmaVersion: 2025, sourceType: "module", locations: true, onComment: comments });
  let source = "";
  for (const { start, end } of comments)
    source += text.slice(source.length, start) + text.slice(start, end).replace(/./g, " ");
  return { program, source: source + text.slice(source.length) };
}

/** A beginning that none of the script's variables has, so that it cannot name the hooks. */
function freePrefix(references: References): string {
  const dollars = [...references.keys()].map((node) => /^\$*/.exec(namesAlong(node as never)[0]!)![0].length);
  return "$".repeat(1 + dollars.reduce((most, count) => Math.max(most, count), 0));
}

function review(text: string, program: Program, calls: Calls): Pick<CompiledScript, "warnings" | "partMentions"> {
  const warnings: CompiledScript["warnings"] = [];
  const partMentions: CompiledScript["partMentions"] = [];
  simple(program, {
    ExpressionStatement({ expression }) {
      if (expression.type !== "CallExpression" || !calls.isPlainWait(expression)) return;
      const message = `Nothing waits for ${namesAlong(expression.callee).join(".")}, so the script goes straight on. Put "await" before it.`;
      warnings.push({ message, line: lineOf(expression) });
    },
    MemberExpression(node) {
      const [holder, name, ...rest] = namesAlong(node);
      if (holder === "parts" && name && rest.length === 0) partMentions.push({ name, line: lineOf(node) });
    },
  });
  // sucrase drops a namespace without a word.
  text.split("\n").forEach((line, index) => {
    if (/^\s*(export\s+)?namespace\s+[\w$.]+\s*\{/.test(line))
      warnings.push({ message: "A namespace can hold only types here. Keep values in an object.", line: index + 1 });
  });
  return { warnings, partMentions };
}

function refusal(cause: unknown, file: string): unknown {
  if (cause instanceof Unsupported) return InputError.of(cause.message, { file, line: cause.line });
  if (cause instanceof RangeError) return InputError.of("The script is nested too deeply.", { file });
  if (!(cause instanceof Error && "loc" in cause)) return cause;
  return InputError.of(cause.message.replace(/\.? \(\d+:\d+\)$/, "."), {
    file,
    line: (cause.loc as { line: number }).line,
  });
}

/** Runs nothing. Throws an `InputError` with the line of what is wrong. */
export function compile(text: string, file: string): CompiledScript {
  try {
    const { program, source } = parseModule(withoutTypes(text, file));
    const references = findReferences(program);
    const places = new Places(program.body.at(-1)?.loc!.end.line ?? 1);
    const code = new Rewriter(source, references, places, freePrefix(references)).module(program);
    const calls = new Calls(program, references);
    const segments = cutIntoSegments(source, new Flow(program, references, calls), calls, places);
    return { file, code, lines: places.lines, segments, ...review(text, program, calls) };
  } catch (cause) {
    throw refusal(cause, file);
  }
}
