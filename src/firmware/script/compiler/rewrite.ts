import type * as Syntax from "acorn";
import type { AnyNode } from "acorn";
import { GLOBALS } from "../compiled";
import { FunctionWriter } from "./functions";
import type { References } from "./scopes";
import { Unsupported, childrenOf, disguise, isFunction, lineOf, type FunctionNode, type Places } from "./syntax";

/**
 * Turns a module into code that a `Realm` can drive without the host's event loop: async functions become generators,
 * loops and calls burn fuel, and statements and calls note their place.
 */
export class Rewriter {
  private readonly functions: FunctionWriter;
  /** The statement or call around the node in hand. */
  private place = 0;
  private defaultExport?: string;

  /** `$` names the hooks, and begins every other added name. No name in `source` begins with it. */
  constructor(
    private readonly source: string,
    private readonly references: References,
    private readonly places: Places,
    private readonly $: string,
  ) {
    this.functions = new FunctionWriter($, (node) => ({
      parameters: node.params.map((parameter) => this.write(parameter)).join(),
      body:
        node.body.type === "BlockStatement"
          ? this.statements(node.body.body)
          : this.within(node, (mark) => `${mark}; return (${this.write(node.body)});`),
    }));
  }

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
        return this.functions.write(node as FunctionNode);
      case "MethodDefinition":
      case "Property":
        return this.member(node);
      case "PropertyDefinition":
        return `${this.functions.inFrame({}, () => this.copy(node))};`;
      case "VariableDeclarator":
        return this.copy(node, (child) =>
          isFunction(child) && node.id.type === "Identifier"
            ? this.functions.write(child, node.id.name)
            : this.write(child),
        );
      case "AwaitExpression":
        return ` ${$}.at(${this.place}, yield (${this.write(node.argument)}))`;
      case "YieldExpression": {
        if (!this.functions.isInAsyncGenerator) return this.copy(node);
        const value = `(${node.argument ? this.write(node.argument) : "void 0"})`;
        return node.delegate ? ` yield* ${$}.delegate(${value})` : ` yield ${$}.emit(yield ${value})`;
      }
      case "ReturnStatement": {
        const isAwaited = node.argument && this.functions.isInAsyncGenerator;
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
        this.functions.useThis(node.type === "Super");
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
    return name === "arguments" && this.references.has(node) ? this.functions.useArguments() : name;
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
    const method = this.functions.signatureAndBody(value);
    if (!value.async) return this.copy(node, (child) => (child === value ? method : this.write(child)));
    const name = node.computed ? `[${this.write(key)}]` : this.write(key);
    return `${node.type === "MethodDefinition" && node.static ? "static " : ""}${name}${method}`;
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
