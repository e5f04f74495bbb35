import { DOMParser, ParseError, type Element } from "@xmldom/xmldom";
import { InputError, type Place } from "../../design/problems";
import { LIMITS, inMib } from "../../design/limits";
import { decodeText } from "../text";

/** An element, with names stripped of their prefixes. */
export class XmlElement {
  readonly name: string;
  readonly namespace: string;
  /** Trimmed. */
  readonly text: string;
  readonly children: XmlElement[] = [];
  readonly place: Place;
  private readonly attributes = new Map<string, string>();

  constructor(element: Element, file: string, depth = 0) {
    this.name = element.localName ?? element.nodeName;
    this.namespace = element.namespaceURI ?? "";
    this.place = { file, line: element.lineNumber, column: element.columnNumber };
    if (depth > LIMITS.xmlNesting) this.refuse(`Elements nest over ${LIMITS.xmlNesting} deep.`);
    for (const { localName, name, value } of element.attributes) this.attributes.set(localName ?? name, value);
    let text = "";
    for (let node = element.firstChild; node; node = node.nextSibling) {
      if (node.nodeType === node.ELEMENT_NODE) this.children.push(new XmlElement(node as Element, file, depth + 1));
      else if (node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE) text += node.nodeValue;
    }
    this.text = text.trim();
  }

  attribute(name: string): string | undefined {
    return this.attributes.get(name);
  }

  /** Every element at the end of this chain of names. */
  all(...names: string[]): XmlElement[] {
    return names.reduce<XmlElement[]>(
      (found, name) => found.flatMap((element) => element.children.filter((child) => child.name === name)),
      [this],
    );
  }

  first(...names: string[]): XmlElement | undefined {
    return this.all(...names)[0];
  }

  required(name: string): XmlElement {
    return this.first(name) ?? this.refuse(`This <${this.name}> has no <${name}>.`);
  }

  *descendants(): Generator<XmlElement> {
    for (const child of this.children) {
      yield child;
      yield* child.descendants();
    }
  }

  refuse(message: string): never {
    throw InputError.of(message, this.place);
  }
}

/** A declared single-byte encoding counts only where the bytes are not Unicode: editors save anew and keep the label. */
function decodeXml(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(text)?.[1];
  if (label === undefined || /^utf/i.test(label) || text.length !== bytes.length) return text;
  try {
    return new TextDecoder(label).decode(bytes);
  } catch {
    return text;
  }
}

export function parseXml(bytes: Uint8Array, file: string): XmlElement {
  if (bytes.length > LIMITS.xmlBytes) {
    const message = `The file has ${inMib(bytes.length)}; the limit for XML is ${inMib(LIMITS.xmlBytes)}.`;
    throw InputError.of(message, { file });
  }
  // Blank lines before the declaration are a common slip. They go after it, so that line numbers stay true.
  const text = decodeXml(bytes).replace(/^(\s+)(<\?xml\s[^>]*>)/, "$2$1");
  const entity = text.includes("<!DOCTYPE") ? text.indexOf("<!ENTITY") : -1;
  if (entity >= 0) {
    const line = text.slice(0, entity).split(/\r\n?|\n/).length;
    throw InputError.of("Entity definitions are not allowed. Remove the DOCTYPE.", { file, line });
  }
  let cause: string | undefined;
  const onError = (_level: string, message: string): void => {
    // A legal character, although the parser warns of it.
    if (message.startsWith("Unicode replacement character")) return;
    cause ??= message;
    throw new Error(message);
  };
  try {
    return new XmlElement(new DOMParser({ onError }).parseFromString(text, "text/xml").documentElement!, file);
  } catch (failure) {
    if (!(failure instanceof ParseError)) throw failure;
    const { lineNumber, columnNumber } = failure.locator ?? {};
    const place = lineNumber ? { file, line: lineNumber, column: columnNumber } : { file };
    throw InputError.of(`Broken XML: ${(cause ?? failure.message).split("\n")[0]!.slice(0, 200)}.`, place);
  }
}
