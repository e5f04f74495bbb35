import { disguise, type FunctionNode } from "./syntax";

/** What the code of one function takes from its surroundings. */
interface Frame {
  node?: FunctionNode;
  outer?: Frame;
  usesThis?: boolean;
  usesSuper?: boolean;
  lendsArguments?: boolean;
}

/** Writes a script's functions. An async one becomes a generator, and a plain function that starts it. */
export class FunctionWriter {
  private frame: Frame = {};

  constructor(
    private readonly $: string,
    private readonly partsOf: (node: FunctionNode) => { parameters: string; body: string },
  ) {}

  get isInAsyncGenerator(): boolean {
    return Boolean(this.frame.node?.async && this.frame.node.generator);
  }

  useThis(isSuper: boolean): void {
    for (const frame of this.framesToOwner()) {
      frame.usesThis = true;
      frame.usesSuper ||= isSuper;
    }
  }

  /** An async arrow's generator has `arguments` of its own, so it borrows the real ones under another name. */
  useArguments(): string {
    const frames = this.framesToOwner();
    if (!frames.slice(0, -1).some((frame) => frame.node!.async)) return "arguments";
    frames.at(-1)!.lendsArguments = true;
    return `${this.$}arguments`;
  }

  /** The arrow functions around this point, and then the function whose `this` they share. */
  private framesToOwner(frame = this.frame): Frame[] {
    return frame.node?.type === "ArrowFunctionExpression" ? [frame, ...this.framesToOwner(frame.outer)] : [frame];
  }

  inFrame(frame: Frame, write: () => string): string {
    frame.outer = this.frame;
    this.frame = frame;
    const text = write();
    this.frame = frame.outer;
    return text;
  }

  /** `(…) {…}` as the user's own function runs it: for an async one, that is the generator. */
  private code(node: FunctionNode, frame: Frame, arrow = ""): string {
    const { $ } = this;
    frame.node = node;
    return this.inFrame(frame, () => {
      const { parameters, body } = this.partsOf(node);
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

  signatureAndBody(node: FunctionNode): string {
    return node.async ? this.starter(node, this.generator(node, {})) : this.code(node, {});
  }

  write(node: FunctionNode, variable = ""): string {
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
}
