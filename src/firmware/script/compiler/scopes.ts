import type { AnyNode, Identifier, Node, Pattern, Program } from "acorn";
import { ancestor, type AncestorVisitors } from "acorn-walk";
import { isFunction, namesAlong } from "./syntax";

export interface Binding {
  name: string;
  /** What it is declared as: its initial value, or the function or class itself. */
  value?: AnyNode | null;
  isConstant?: boolean;
  /** Another name for a part, as after `const { radio } = parts`. */
  isPart?: boolean;
}

export interface Reference {
  /** Missing for a global. */
  binding?: Binding;
  isWritten: boolean;
}

export type References = ReadonlyMap<Node, Reference>;

const BLOCKS = /^(Program|StaticBlock|BlockStatement|SwitchStatement|For(In|Of)?Statement)$/;

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ObjectPattern":
      return pattern.properties.flatMap((each) => namesIn(each.type === "Property" ? each.value : each));
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

function findScopes(program: Program): Map<Node, Map<string, Binding>> {
  const scopes = new Map<Node, Map<string, Binding>>();
  const declare = (scope: Node, binding: Binding): void => {
    scopes.set(scope, (scopes.get(scope) ?? new Map<string, Binding>()).set(binding.name, binding));
  };
  const blockOf = (ancestors: Node[]): Node => ancestors.findLast(({ type }) => BLOCKS.test(type))!;
  const declareItself = (node: Node & { id?: Identifier | null }, ancestors: Node[]): void => {
    const scope = node.type.endsWith("Declaration") ? blockOf(ancestors) : node;
    if (node.id) declare(scope, { name: node.id.name, value: node as AnyNode });
  };
  ancestor(program, {
    VariableDeclaration({ kind, declarations }, _, ancestors) {
      const owner = ancestors.findLast((each) => isFunction(each) || each.type === "StaticBlock") ?? program;
      const scope = kind === "var" ? owner : blockOf(ancestors);
      for (const { id, init } of declarations) {
        const value = id.type === "Identifier" ? init : undefined;
        const source = init ? namesAlong(init) : [];
        const isPart = source[0] === "parts" && source.length === (value ? 2 : 1);
        for (const name of namesIn(id)) declare(scope, { name, value, isConstant: kind === "const", isPart });
      }
    },
    Function(node, _, ancestors) {
      declareItself(node, ancestors);
      for (const name of node.params.flatMap(namesIn)) declare(node, { name });
      if (node.type !== "ArrowFunctionExpression") declare(node, { name: "arguments" });
    },
    Class: (node, _, ancestors) => declareItself(node, ancestors),
    CatchClause(node) {
      for (const name of namesIn(node.param ?? null)) declare(node, { name });
    },
  });
  return scopes;
}

/** What each use of a variable refers to. */
export function findReferences(program: Program): References {
  const scopes = findScopes(program);
  const references = new Map<Node, Reference>();
  const note = (isWritten: boolean) => (node: Identifier, _: unknown, ancestors: Node[]) => {
    const scope = ancestors.findLast((each) => scopes.get(each)?.has(node.name));
    references.set(node, { binding: scope && scopes.get(scope)!.get(node.name), isWritten });
  };
  // acorn-walk's types leave out the name under which it visits a variable that is assigned.
  ancestor(program, { Identifier: note(false), VariablePattern: note(true) } as AncestorVisitors<unknown>);
  return references;
}
