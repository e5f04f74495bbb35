import type * as Syntax from "acorn";
import type { AnyNode } from "acorn";
import type { Calls } from "./calls";
import type { References } from "./scopes";
import { childrenOf, isFunction, lineOf, namesAlong, type FunctionNode } from "./syntax";

/** A point in the control flow. */
export interface Point {
  next: Point[];
  previous: Point[];
  /** The function that it lies in. */
  owner?: FunctionNode;
  /** Where a statement begins. */
  line?: number;
  wait?: Syntax.CallExpression;
  reads?: string;
  writes?: string;
}

interface Jumps {
  owner?: FunctionNode;
  returnTo: Point;
  throwTo?: Point;
  /** By label, with "" for none. */
  breakTo: Record<string, Point>;
  continueTo: Record<string, Point>;
}

/** Up to this many points each call has its own copy of its function, so that it returns only to its caller. */
const COPIED_POINTS = 20_000;
const INTERFACE = /^(cpu|bus|parts|log|random|assert|arguments)$/;

/** The control flow of a script. Each method takes the point before a node and gives the point after it. */
export class Flow {
  readonly points: Point[] = [];
  readonly start: Point;
  readonly end: Point;
  private readonly bodies = new Map<FunctionNode, { entry: Point; exit: Point; isOpen: boolean }>();
  private jumps: Jumps;

  constructor(
    program: Syntax.Program,
    private readonly references: References,
    private readonly calls: Calls,
  ) {
    this.start = this.add([]);
    this.end = this.add([]);
    this.jumps = { returnTo: this.end, breakTo: {}, continueTo: {} };
    const loaded = program.body.reduce((point, node) => this.through(node, point), this.start);
    this.link(this.enter(this.mainOf(program), loaded), this.end);
  }

  private mainOf({ body }: Syntax.Program): FunctionNode[] {
    return body.flatMap((node) => {
      if (node.type === "ExportDefaultDeclaration") return this.calls.functionsOf(node.declaration);
      if (node.type !== "ExportNamedDeclaration") return [];
      const main = node.specifiers.find(({ exported }) => namesAlong(exported)[0] === "default");
      const name = main && namesAlong(main.local)[0];
      return body.filter((each) => each.type === "FunctionDeclaration" && each.id.name === name) as FunctionNode[];
    });
  }

  private add(from: Point[], facts: Partial<Point> = {}): Point {
    const point: Point = { next: [], previous: [], owner: this.jumps?.owner, ...facts };
    this.points.push(point);
    for (const each of from) this.link(each, point);
    return point;
  }

  private link(from: Point, to: Point): void {
    from.next.push(to);
    to.previous.push(from);
  }

  /** Nothing leads to the point after a jump. */
  private jump(from: Point, to: Point | undefined): Point {
    if (to) this.link(from, to);
    return this.add([]);
  }

  private inside(changes: Partial<Jumps>, walk: () => Point): Point {
    const outer = this.jumps;
    this.jumps = { ...outer, ...changes };
    const point = walk();
    this.jumps = outer;
    return point;
  }

  private inTurn(nodes: readonly AnyNode[], from: Point): Point {
    return nodes.reduce((point, node) => this.through(node, point), from);
  }

  private through(node: AnyNode | null | undefined, before: Point, labels: string[] = []): Point {
    if (!node || isFunction(node) || node.type.startsWith("Class")) return before;
    const isStatement = /(?<!Block)Statement$|^VariableDeclaration$/.test(node.type);
    const from = isStatement ? this.add([before], { line: lineOf(node) }) : before;
    const { jumps } = this;
    switch (node.type) {
      case "Identifier":
        return this.use(node, from, this.references.get(node)?.isWritten ? "writes" : "reads");
      case "VariableDeclarator":
        return this.through(node.id, this.through(node.init, from));
      case "AssignmentExpression":
      case "UpdateExpression": {
        const [target, value] = node.type === "UpdateExpression" ? [node.argument] : [node.left, node.right];
        const read = node.operator === "=" ? from : this.use(target, from, "reads");
        return this.use(target, this.through(target, this.through(value, read)), "writes");
      }
      case "IfStatement":
      case "ConditionalExpression": {
        const tested = this.through(node.test, from);
        return this.add([this.through(node.consequent, tested), this.through(node.alternate, tested)]);
      }
      case "LogicalExpression": {
        const tested = this.through(node.left, from);
        return this.add([tested, this.through(node.right, tested)]);
      }
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
        return this.loop(node, from, labels);
      case "LabeledStatement": {
        const exit = this.add([]);
        const breakTo = { ...jumps.breakTo, [node.label.name]: exit };
        const walk = (): Point => this.through(node.body, from, [...labels, node.label.name]);
        return this.add([this.inside({ breakTo }, walk), exit]);
      }
      case "SwitchStatement": {
        const tested = this.through(node.discriminant, from);
        const exit = this.add(node.cases.every(({ test }) => test) ? [tested] : []);
        const walk = (): Point =>
          node.cases.reduce((above, each) => this.inTurn(each.consequent, this.add([tested, above])), this.add([]));
        return this.add([this.inside({ breakTo: { ...jumps.breakTo, "": exit } }, walk), exit]);
      }
      case "TryStatement":
        return this.attempt(node, from);
      case "BreakStatement":
        return this.jump(from, jumps.breakTo[node.label?.name ?? ""]);
      case "ContinueStatement":
        return this.jump(from, jumps.continueTo[node.label?.name ?? ""]);
      case "ReturnStatement":
        return this.jump(this.through(node.argument, from), jumps.returnTo);
      case "ThrowStatement":
        return this.jump(this.through(node.argument, from), jumps.throwTo);
      case "CallExpression":
      case "NewExpression":
        return this.call(node, from);
      default:
        return this.inTurn(childrenOf(node), from);
    }
  }

  /** A member counts as the variable that holds it. */
  private use(node: AnyNode, from: Point, how: "reads" | "writes"): Point {
    if (node.type === "MemberExpression") return this.use(node.object, from, how);
    const binding = this.references.get(node)?.binding;
    if (!binding || binding.isPart || isFunction(binding.value) || INTERFACE.test(binding.name)) return from;
    return binding.isConstant && binding.value?.type === "Literal" ? from : this.add([from], { [how]: binding.name });
  }

  private loop(node: AnyNode & { body: AnyNode }, from: Point, labels: string[]): Point {
    const { init, test, update, left, right } = node as Partial<
      Omit<Syntax.ForStatement, "type"> & Omit<Syntax.ForOfStatement, "type">
    >;
    const entered = this.through(init ?? right, from);
    const [top, again, exit] = [this.add([]), this.add([]), this.add([])];
    const tested = this.through(test, top);
    if (right || (test && !(test.type === "Literal" && test.value))) this.link(tested, exit);
    const body = this.add([tested]);
    this.link(entered, node.type === "DoWhileStatement" ? body : top);
    const breakTo = { ...this.jumps.breakTo, "": exit };
    const continueTo = {
      ...this.jumps.continueTo,
      ...Object.fromEntries(["", ...labels].map((each) => [each, again])),
    };
    const walk = (): Point => this.through(node.body, this.through(left, body));
    this.link(this.inside({ breakTo, continueTo }, walk), again);
    this.link(this.through(update, again), top);
    return exit;
  }

  private attempt({ block, handler, finalizer }: Syntax.TryStatement, from: Point): Point {
    const { returnTo, throwTo } = this.jumps;
    const [thrown, returned] = [this.add([]), this.add([])];
    const ends = [this.inside({ throwTo: thrown, returnTo: returned }, () => this.through(block, from))];
    if (handler) ends.push(this.inside({ returnTo: returned }, () => this.through(handler.body, thrown)));
    const after = this.through(finalizer, this.add([...ends, returned, ...(handler ? [] : [thrown])]));
    if (returned.previous.length > 0) this.link(finalizer ? after : returned, returnTo);
    if (!handler && throwTo) this.link(after, throwTo);
    return finalizer ? after : this.add(ends);
  }

  private call(node: Syntax.CallExpression | Syntax.NewExpression, from: Point): Point {
    const { calls } = this;
    const [first] = node.arguments;
    if (namesAlong(node.callee)[0] === "Promise" && first?.type === "ArrayExpression" && first.elements.length > 0)
      return this.add(first.elements.map((task) => this.through(task, from)));
    const ready = this.inTurn([node.callee, ...node.arguments], from);
    // Anything that is called may throw.
    if (this.jumps.throwTo) this.link(ready, this.jumps.throwTo);
    if (node.type === "CallExpression" && calls.isWait(node)) return this.add([ready], { wait: node });
    const called = this.enter(calls.functionsOf(node.callee), ready);
    const callbacks = node.arguments.flatMap((each) => calls.functionsOf(each));
    return callbacks.length > 0 ? this.add([called, this.enter(callbacks, called)]) : called;
  }

  private enter(functions: FunctionNode[], from: Point): Point {
    if (functions.length === 0) return from;
    const exits = functions.map((owner) => {
      let body = this.bodies.get(owner);
      if (!body || (!body.isOpen && this.points.length < COPIED_POINTS)) {
        const { entry, exit } = (body = { entry: this.add([]), exit: this.add([]), isOpen: true });
        this.bodies.set(owner, body);
        const walk = (): Point => this.through(owner.body, entry);
        this.link(this.inside({ owner, returnTo: exit, breakTo: {}, continueTo: {} }, walk), exit);
        body.isOpen = false;
      }
      this.link(from, body.entry);
      return body.exit;
    });
    return this.add(exits);
  }
}
