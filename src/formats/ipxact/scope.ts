import { quote } from "../../design/problems";
import { LIMITS } from "../../design/limits";
import { ExpressionError, evaluate, type Value } from "./expression";
import type { XmlElement } from "./xmlReader";

const PARAMETER_ELEMENTS = ["parameter", "moduleParameter", "modelParameter"];

/** The parameters of one document, with the values that an instance gives them by id. */
export class Scope {
  private readonly parameters = new Map<string, XmlElement>();
  private readonly values = new Map<XmlElement, Value>();
  private readonly pending = new Set<XmlElement>();

  constructor(
    root: XmlElement,
    private readonly overrides: ReadonlyMap<string, XmlElement> = new Map(),
  ) {
    const all = [...root.descendants()].filter(({ name }) => PARAMETER_ELEMENTS.includes(name));
    // The standard refers to a parameter by its id; hand-written files often use its name.
    for (const each of all) this.parameters.set(each.first("name")?.text ?? "", each);
    for (const each of all) this.parameters.set(each.attribute("parameterId") ?? "", each);
  }

  /** The element whose text is the parameter's value. */
  valueElementOf(parameter: XmlElement): XmlElement {
    return this.overrides.get(parameter.attribute("parameterId") ?? "") ?? parameter.required("value");
  }

  /** The value of an expression, or the reason why it has none. */
  tryEvaluate({ text }: XmlElement): Value | ExpressionError {
    try {
      return evaluate(text, (name) => this.lookUp(name));
    } catch (cause) {
      if (cause instanceof ExpressionError) return cause;
      throw cause;
    }
  }

  /** An address, a size or a count. */
  count(element: XmlElement): number {
    const value = this.tryEvaluate(element);
    const refuse = (cause: string): never =>
      element.refuse(`The <${element.name}> ${quote(element.text)} cannot be used: ${cause}.`);
    if (value instanceof ExpressionError) return refuse(value.message);
    const count = typeof value === "string" ? NaN : Number(value);
    if (!Number.isInteger(count) || count < 0) refuse(`${value} is not a whole number from 0 up`);
    if (count > 2 ** 64) refuse("it is wider than 64 bits");
    return count;
  }

  private lookUp(name: string): Value {
    const parameter = this.parameters.get(name);
    if (!parameter && /^(true|false)$/i.test(name)) return BigInt(/^t/i.test(name));
    if (!parameter) throw new ExpressionError(`there is no parameter ${quote(name)}`);
    const known = this.values.get(parameter);
    if (known !== undefined) return known;
    if (this.pending.has(parameter)) throw new ExpressionError(`the parameter ${quote(name)} depends on itself`);
    if (this.pending.size >= LIMITS.parameterChain) {
      throw new ExpressionError(`parameters refer to each other over ${LIMITS.parameterChain} deep`);
    }
    this.pending.add(parameter);
    const value = this.tryEvaluate(this.valueElementOf(parameter));
    this.pending.delete(parameter);
    if (value instanceof ExpressionError) throw value;
    this.values.set(parameter, value);
    return value;
  }
}
