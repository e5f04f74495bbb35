import type { Design } from "../../design/document";
import { textAt } from "../../design/json";
import { InputError } from "../../design/problems";
import { readEmbedded } from "../embeddedFiles";
import { decodeText } from "../text";

const CHUNK_BYTES = 1 << 13;

/** The value of an embedded file's key `text` or `base64`. */
export function embeddedValue(key: string, bytes: Uint8Array): string {
  if (key === "base64") {
    let binary = "";
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
      binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK_BYTES));
    return btoa(binary);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return decodeText(bytes);
  }
}

/** An embedded file's bytes, if they give the very same entry back. Other entries stay in the XML. */
export function bytesOfEmbedded(design: Design, name: string): Uint8Array | undefined {
  const [key, second] = ["text", "base64"].filter((each) => textAt(design, ["files", name, each]) !== undefined);
  if (key === undefined || second !== undefined) return undefined;
  try {
    const bytes = readEmbedded(design, name)!;
    return embeddedValue(key, bytes) === textAt(design, ["files", name, key]) ? bytes : undefined;
  } catch (cause) {
    if (cause instanceof InputError) return undefined;
    throw cause;
  }
}
