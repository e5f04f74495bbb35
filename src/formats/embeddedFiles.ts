import type { Design } from "../design/document";
import { setIn, textAt } from "../design/json";
import { InputError } from "../design/problems";

export function readEmbedded(design: Design, name: string): Uint8Array | undefined {
  const text = textAt(design, ["files", name, "text"]);
  if (text !== undefined) return new TextEncoder().encode(text);
  const base64 = textAt(design, ["files", name, "base64"]);
  try {
    return base64 === undefined ? undefined : Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  } catch {
    throw InputError.of(`The embedded file "${name}" is not valid base64.`);
  }
}

/** Puts a file into the design: as text where that keeps every byte, else as base64. */
export function embedFile(design: Design, name: string, bytes: Uint8Array): Design {
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return setIn(design, ["files", name], { text });
  } catch {
    const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    return setIn(design, ["files", name], { base64: btoa(binary) });
  }
}
