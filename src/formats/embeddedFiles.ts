import type { Design } from "../design/document";
import { setIn, textAt } from "../design/json";
import { InputError } from "../design/problems";

/** Few enough to pass as the arguments of one call. */
const CHUNK_BYTES = 8192;

export function fromBase64(base64: string): Uint8Array {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  const chunks: string[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    chunks.push(String.fromCharCode(...bytes.subarray(at, at + CHUNK_BYTES)));
  }
  return btoa(chunks.join(""));
}

/** An embedded file as it is stored, which spares a large text a copy. */
export function embeddedContent(design: Design, name: string): string | Uint8Array | undefined {
  const text = textAt(design, ["files", name, "text"]);
  // UTF-16 with no byte-order mark is also valid UTF-8, and has to be decoded again.
  if (text !== undefined) return text.slice(0, 2).includes("\0") ? new TextEncoder().encode(text) : text;
  const base64 = textAt(design, ["files", name, "base64"]);
  try {
    return base64 === undefined ? undefined : fromBase64(base64);
  } catch {
    throw InputError.of(`The embedded file "${name}" is not valid base64.`);
  }
}

export function readEmbedded(design: Design, name: string): Uint8Array | undefined {
  const content = embeddedContent(design, name);
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

/** Puts a file into the design: as text where that keeps every byte, else as base64. */
export function embedFile(design: Design, name: string, bytes: Uint8Array): Design {
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return setIn(design, ["files", name], { text });
  } catch {
    return setIn(design, ["files", name], { base64: toBase64(bytes) });
  }
}
