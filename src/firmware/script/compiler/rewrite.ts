import type * as Syntax from "acorn";
import type { AnyNode } from "acorn";
import { GLOBALS } from "../compiled";
import type { References } from "./scopes";
import { Unsupported, childrenOf, isFunction, lineOf, type FunctionNode, type Places } from "./syntax";

/** What the code of one function takes from its surroundings. */
interface Frame {
  node?: FunctionNode;
  outer?: Frame;
  usesThis?: boolean;
  usesSuper?: boolean;
  lendsArguments?: boolean;
}

/** The sandbox refuses text that looks like an HTML comment, `import(` or `eval(`, even in a string. */
function disguise(text: string): string {
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/(?<=--)>|(?<=<)!(?=--)|(?<=\bi)m(?=port\b)|(?<=\be)v(?=al\b)/g, escape);
}

/**
 * Turns a module into code that a `Realm` can drive without the host's event loop: async functions become generators,
 * loops and calls burn fuel, and statements and calls note their place.
 */
export class Rewriter {
  private frame: Frame = {};
  /** The statement or call around the node in hand. */
  private place = 0;
  private defaultExport?: string;

  /** `$` names the hooks, and begins every other added name. No name in `source` begins with it. */
  constructor(
    private readonly source: string,
    private readonly references: References,
    private readonly places: Places,
    private readonly $: string,
  ) {}

  module(program: Syntax.Program): string {
    const { $ } = this;
    const body = this.statements(program.body);
    if (this.defaultExport === undefined)
      throw new Unsupported("The script exports nothing to run. Write: export default async function main(…) {…}", 1);
    const module = `function* () {${body}\nreturn ${this.defaultExport};}`;
    return `(function (${$}, ${$}at, ${$}globals) {const {${GLOBALS.join()}} = ${$}globals; return ${module};})`;
  }

  /** The node's text with its children rewritten. */
  private copy(node: AnyNode, write = (child: AnyNode): string => this.write(child)): string {
    let text = "";
    let position = node.start;
    for (const child of childrenOf(node)) {
      text += this.source.slice(position, child.start) + write(child);
      position = child.end;
    }
    return text + this.source.slice(position, node.end);
  }

  private within(node: AnyNode, write: (mark: string) => string): string {
    const outer = this.place;
    this.place = this.places.of(node);
    const text = write(`${this.$}at[0]=${this.place}`);
    this.place = outer;
    return text;
  }

  private statements(nodes: readonly AnyNode[]): string {
    return nodes.map((node) => this.within(node, (mark) => `${mark};${this.write(node)};\n`)).join("");
  }

  private write(node: AnyNode): string {
    const { $ } = this;
    switch (node.type) {
      case "BlockStatement":
        return `{${this.statements(node.body)}}`;
      case "StaticBlock":
        return `static {${this.statements(node.body)}}`;
      case "SwitchCase":
        return `${node.test ? `case (${this.write(node.test)})` : "default"}:${this.statements(node.consequent)}`;
      case "IfStatement":
        return this.copy(node, (child) => (child === node.test ? this.write(child) : `{${this.statements([child])}}`));
      case "LabeledStatement":
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
        return this.loop(node, "");
      case "TryStatement":
        return this.attempt(node);
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return this.callable(node as FunctionNode);
      case "MethodDefinition":
      case "Property":
        return this.member(node);
      case "PropertyDefinition":
        return `${this.inFrame({}, () => this.copy(node))};`;
      case "VariableDeclarator":
        return this.copy(node, (child) =>
          isFunction(child) && node.id.type === "Identifier" ? this.callable(child, node.id.name) : this.write(child),
        );
      case "AwaitExpression":
        return ` ${$}.at(${this.place}, yield (${this.write(node.argument)}))`;
      case "YieldExpression": {
        if (!this.frame.node?.async) return this.copy(node);
        const value = `(${node.argument ? this.write(node.argument) : "void 0"})`;
        return node.delegate ? ` yield* ${$}.delegate(${value})` : ` yield ${$}.emit(yield ${value})`;
      }
      case "ReturnStatement": {
        const isAwaited = node.argument && this.frame.node?.async && this.frame.node.generator;
        return isAwaited ? `return yield (${this.write(node.argument!)});` : this.copy(node);
      }
      case "CallExpression":
      case "NewExpression":
        return this.call(node, () => this.copy(node));
      case "ChainExpression":
        if (node.expression.type !== "CallExpression") return this.link(node.expression);
        return this.call(node.expression, () => this.link(node.expression));
      case "Identifier":
        return this.identifier(node);
      case "UnaryExpression":
        if (node.operator !== "typeof" || !this.isUnknown(node.argument)) return ` ${this.copy(node)}`;
        return ` typeof ${$}globals.${disguise((node.argument as Syntax.Identifier).name)}`;
      case "UpdateExpression":
        return `${this.copy(node)} `;
      case "Literal":
      case "TemplateElement":
        return disguise(this.source.slice(node.start, node.end));
      case "ThisExpression":
      case "Super":
        for (const frame of this.framesToOwner()) {
          frame.usesThis = true;
          frame.usesSuper ||= node.type === "Super";
        }
        return this.copy(node);
      case "ExportDefaultDeclaration":
      case "ExportNamedDeclaration":
        return this.exported(node);
      case "ImportDeclaration":
      case "ImportExpression":
      case "ExportAllDeclaration":
        throw new Unsupported("A script is one file, and can import only types.", lineOf(node));
      case "MetaProperty":
        if (node.meta.name === "import") throw new Unsupported("A script has no import.meta.", lineOf(node));
        return this.copy(node);
      default:
        return this.copy(node);
    }
  }

  private call(node: AnyNode, write: () => string): string {
    return ` ${this.$}.at(${this.place}, ${this.within(node, (mark) => `(${mark}, ${write()})`)})`;
  }

  /** A call inside `a?.b().c` stays bare, or `?.` would no longer skip the rest. */
  private link(node: AnyNode): string {
    const inner = node.type === "CallExpression" ? node.callee : node.type === "MemberExpression" && node.object;
    if (!inner) return this.write(node);
    return this.copy(node, (child) => (child === inner ? this.link(child) : this.write(child)));
  }

  private isUnknown(node: AnyNode): boolean {
    const reference = this.references.get(node);
    return reference !== undefined && !reference.binding && !GLOBALS.includes((node as Syntax.Identifier).name);
  }

  private identifier(node: Syntax.Identifier): string {
    const name = disguise(node.name);
    if (this.isUnknown(node)) return ` (${this.$}.holderOf("${name}").${name})`;
    if (name !== "arguments" || !this.references.has(node)) return name;
    const frames = this.framesToOwner();
    if (!frames.slice(0, -1).some((frame) => frame.node!.async)) return name;
    frames.at(-1)!.lendsArguments = true;
    return `${this.$}arguments`;
  }

  /** The arrow functions around this point, and then the function whose `this` they share. */
  private framesToOwner(frame = this.frame): Frame[] {
    return frame.node?.type === "ArrowFunctionExpression" ? [frame, ...this.framesToOwner(frame.outer)] : [frame];
  }

  private inFrame(frame: Frame, write: () => string): string {
    frame.outer = this.frame;
    this.frame = frame;
    const text = write();
    this.frame = frame.outer;
    return text;
  }

  private loop(node: AnyNode, labels: string): string {
    const { $ } = this;
    if (node.type === "LabeledStatement") return this.loop(node.body, `${labels}${node.label.name}:`);
    if (!/^(For|While|DoWhile)/.test(node.type)) return `${labels}{${this.statements([node])}}`;
    const mark = `${$}at[0]=${this.place}`;
    const { body, test } = node as Syntax.WhileStatement;
    const pass = (): string => `{${mark};${$}.tick();${this.statements([body])}}`;
    if (node.type !== "ForOfStatement" || !node.await) {
      const write = (child: AnyNode): string =>
        child === test ? `(${mark}, ${this.write(child)})` : this.write(child);
      return labels + this.copy(node, (child) => (child === body ? pass() : write(child)));
    }
    const assignment = `${this.write(node.left)} = ${$}each.value`;
    const next = node.left.type === "VariableDeclaration" ? assignment : `(${assignment})`;
    return `{const ${$}each = ${$}.iterate((${this.write(node.right)}));
      try {${labels} while (yield* ${$}each.step()) {${next};${pass()}}}
      catch (${$}error) {${$}.caught(${$}error); yield* ${$}each.abandon(); throw ${$}error;}
      finally {yield* ${$}each.close();}}`;
  }

  /** No `catch` or `finally` outlives a stop, and a `finally` keeps the place of the error that passes through it. */
  private attempt({ block, handler, finalizer }: Syntax.TryStatement): string {
    const { $ } = this;
    let text = `try ${this.write(block)}`;
    if (handler) {
      const { param, body } = handler;
      const name = param?.type === "Identifier" ? this.write(param) : `${$}error`;
      const unpack = param && param.type !== "Identifier" ? `let ${this.write(param)} = ${name};` : "";
      text += ` catch (${name}) {${$}.caught(${name});${unpack}${this.write(body)}}`;
    }
    if (!finalizer) return text;
    return `${text} finally {${$}.tick(); const ${$}from = ${$}at[0];${this.write(finalizer)}${$}at[0] = ${$}from;}`;
  }

  private member(node: Syntax.MethodDefinition | Syntax.Property | Syntax.AssignmentProperty): string {
    const { key, value } = node;
    if (node.type === "Property" && node.shorthand)
      return `["${disguise((key as Syntax.Identifier).name)}"]: ${this.write(value)}`;
    if (value.type !== "FunctionExpression" || (node.type === "Property" && node.kind === "init" && !node.method))
      return this.copy(node);
    const method = this.signatureAndBody(value);
    if (!value.async) return this.copy(node, (child) => (child === value ? method : this.write(child)));
    const name = node.computed ? `[${this.write(key)}]` : this.write(key);
    return `${node.type === "MethodDefinition" && node.static ? "static " : ""}${name}${method}`;
  }

  /** `(…) {…}` as the user's own function runs it: for an async one, that is the generator. */
  private code(node: FunctionNode, frame: Frame, arrow = ""): string {
    const { $ } = this;
    frame.node = node;
    return this.inFrame(frame, () => {
      const parameters = node.params.map((parameter) => this.write(parameter)).join();
      const body =
        node.body.type === "BlockStatement"
          ? this.statements(node.body.body)
          : this.within(node, (mark) => `${mark}; return (${this.write(node.body)});`);
      const loan = frame.lendsArguments ? `const ${$}arguments = arguments;` : "";
      return `(${parameters})${arrow}{${$}.tick();${loan}${body}}`;
    });
  }

  private generator(node: FunctionNode, frame: Frame): string {
    const { $ } = this;
    const code = this.code(node, frame);
    if (!frame.usesSuper) return `function* ${code}`;
    // Only a method may say `super`, so the generator becomes one, of an object that passes it on to the real one.
    const parent = `${$}.parent((key) => super[key], (key, value) => {super[key] = value;})`;
    return `{__proto__: ${parent}, *method${code}}.method`;
  }

  /** `(…) {…}` of a plain function that starts `generator`, and has the `length` of the async one. */
  private starter(node: FunctionNode, generator: string): string {
    const optional = node.params.findIndex(({ type }) => type === "AssignmentPattern" || type === "RestElement");
    const parameters = node.params.slice(0, optional < 0 ? undefined : optional).map((_, index) => this.$ + index);
    return `(${parameters.join()}) {return ${this.$}.${node.generator ? "stream" : "start"}(${generator}, this, arguments);}`;
  }

  private signatureAndBody(node: FunctionNode): string {
    return node.async ? this.starter(node, this.generator(node, {})) : this.code(node, {});
  }

  private callable(node: FunctionNode, variable = ""): string {
    const { $ } = this;
    if (node.type === "ArrowFunctionExpression") {
      if (!node.async) return ` ${this.code(node, {}, "=>")}`;
      const frame: Frame = {};
      const generator = this.generator(node, frame);
      return ` ${$}.arrow(${generator}, ${frame.usesThis ? "this" : "void 0"}, "${disguise(variable)}")`;
    }
    const name = node.id ? disguise(node.id.name) : "";
    if (!node.async) return ` function${node.generator ? "*" : ""} ${name}${this.code(node, {})}`;
    if (node.type === "FunctionExpression" || !name) return ` function ${name}${this.signatureAndBody(node)}`;
    // Declared beside it, the generator is made once instead of at every call.
    const generator = `${$}_${name}`;
    return `function ${name}${this.starter(node, generator)} function* ${generator}${this.code(node, {})}`;
  }

  private exported(node: Syntax.ExportDefaultDeclaration | Syntax.ExportNamedDeclaration): string {
    if (node.type === "ExportNamedDeclaration") {
      if (node.source) throw new Unsupported("A script is one file, and cannot export from another.", lineOf(node));
      const main = node.specifiers.find(
        ({ exported }) => exported.type === "Identifier" && exported.name === "default",
      );
      if (main) this.defaultExport = this.write(main.local);
      return node.declaration ? this.write(node.declaration) : "";
    }
    const { declaration } = node;
    const name = declaration.type.endsWith("Declaration") ? (declaration as Syntax.Class).id?.name : undefined;
    this.defaultExport = name ?? `${this.$}main`;
    return name ? this.write(declaration) : `const ${this.defaultExport} = (${this.write(declaration)})`;
  }
}
