export type Attributes = Record<string, string | undefined>;
export type Content = string | readonly (Tag | undefined)[];

export interface Tag {
  name: string;
  content: Content;
  attributes: Attributes;
}

export function tag(name: string, content: Content = [], attributes: Attributes = {}): Tag {
  return { name, content, attributes };
}

/** An element of the standard. */
export function ipxact(name: string, content?: Content | number, attributes?: Attributes): Tag {
  return tag(`ipxact:${name}`, typeof content === "number" ? String(content) : content, attributes);
}

/** The standard allows no empty containers. */
export function ipxactGroup(name: string, children: readonly (Tag | undefined)[]): Tag | undefined {
  return children.some(Boolean) ? ipxact(name, children) : undefined;
}

/** What XML cannot hold, or what parsers change: control characters, line separators, halves of a surrogate pair. */
export const UNSAFE_CHARACTERS = /[\p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]/gu;

export function isXmlName(name: string): boolean {
  return /^(?!xml)[a-z_][\w.-]*$/i.test(name);
}

function escape(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function format({ name, content, attributes }: Tag, indent: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escape(value).replaceAll('"', "&quot;")}"`,
  );
  const start = `${indent}<${name}${pairs.join("")}`;
  if (typeof content === "string") return `${start}>${escape(content)}</${name}>\n`;
  const children = content.map((child) => (child ? format(child, `${indent}  `) : "")).join("");
  return children ? `${start}>\n${children}${indent}</${name}>\n` : `${start}/>\n`;
}

/** Text must be free of `UNSAFE_CHARACTERS`. */
export function formatXml(root: Tag): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${format(root, "")}`;
}
