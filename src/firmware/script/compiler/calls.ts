import type { AnyNode, CallExpression, Program } from "acorn";
import { full } from "acorn-walk";
import type { WrittenAccess } from "../compiled";
import type { References } from "./scopes";
import { isFunction, keyName, namesAlong, type FunctionNode } from "./syntax";

const WAITS = /^(run|cycles|sleep|interrupt|(read|write)(Register)?)$/;
const INTERFACE = /^(cpu|bus|parts)$/;

/** Tells from the text alone what a call leads to. */
export class Calls {
  private readonly methods = new Map<string, FunctionNode[]>();

  constructor(
    program: Program,
    private readonly references: References,
  ) {
    full(program, (node) => {
      if (node.type !== "Property" && node.type !== "MethodDefinition" && node.type !== "PropertyDefinition") return;
      const name = keyName(node.key, node.computed);
      if (name && isFunction(node.value)) this.methods.set(name, [...(this.methods.get(name) ?? []), node.value]);
    });
  }

  /** The script's own functions that an expression may stand for. A method goes by its name alone. */
  functionsOf(node: AnyNode): FunctionNode[] {
    if (isFunction(node)) return [node];
    if (node.type === "MemberExpression") return this.methods.get(namesAlong(node).at(-1)!) ?? [];
    const value = this.references.get(node)?.binding?.value;
    return isFunction(value) ? [value] : [];
  }

  /** Whether it waits through `cpu`, `bus` or `parts`, under those names. */
  isPlainWait({ callee }: CallExpression): boolean {
    const names = namesAlong(callee);
    return WAITS.test(names.at(-1)!) && names.slice(0, -1).some((name) => INTERFACE.test(name));
  }

  isWait(call: CallExpression): boolean {
    if (this.isPlainWait(call)) return true;
    return WAITS.test(namesAlong(call.callee).at(-1)!) && this.functionsOf(call.callee).length === 0;
  }

  accessOf({ callee, arguments: [where, what] }: CallExpression): WrittenAccess | undefined {
    const [method = "", target = ""] = namesAlong(callee).reverse();
    if (!/^(read|write)/.test(method)) return undefined;
    const at = where ? this.constant(where) : 0;
    if (method.startsWith("read")) return { kind: "read", target, at, size: Number(what && this.constant(what)) || 1 };
    return { kind: "write", target, at, size: what?.type === "ArrayExpression" ? what.elements.length : 1 };
  }

  private constant(node: AnyNode): number | string | undefined {
    const binding = this.references.get(node)?.binding;
    const literal = binding?.isConstant ? binding.value : node;
    const value = literal?.type === "Literal" ? literal.value : undefined;
    return typeof value === "number" || typeof value === "string" ? value : undefined;
  }
}
