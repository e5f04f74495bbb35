import { Unzlib, zlibSync } from "fflate";
import { asDesign, type Design } from "../design/document";
import { LIMITS } from "../design/limits";
import { InputError } from "../design/problems";
import { fromBase64, toBase64 } from "./embeddedFiles";
import { JsonText } from "./jsonText";

const VERSION = "1";
/** Inflating in small pieces lets a swollen link be refused before it has filled the memory. */
const PIECE_BYTES = 1024;

/** A design as text for a URL's fragment: the version, a dot, and its JSON in zlib and base64url. */
export function packDesign(design: Design): string {
  const bytes = zlibSync(new TextEncoder().encode(JSON.stringify(design)), { level: 9 });
  return `${VERSION}.${toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (const byte of bytes) high = (high + (low = (low + byte) % 65_521)) % 65_521;
  return high * 65_536 + low;
}

function inflate(packed: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Unzlib((piece) => {
    pieces.push(piece);
    if ((size += piece.length) > LIMITS.linkBytes)
      throw InputError.of(`The link holds over ${LIMITS.linkBytes / 1e6} MB, which is the limit.`);
  });
  for (let at = 0; at < packed.length; at += PIECE_BYTES)
    stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
  const bytes = new Uint8Array(size);
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  // fflate does not check the sum, and one wrong letter could otherwise change a figure unseen.
  if (adler32(bytes) !== new DataView(packed.buffer).getUint32(packed.length - 4)) throw new Error("Wrong checksum");
  return bytes;
}

export function unpackDesign(text: string): Design {
  // Mail programs wrap long lines, and a sentence's full stop may come along.
  const [, version, data = ""] = /^(\d+)\.([\w-]*)/.exec(text.replace(/\s|%20|%0[AD]/gi, "")) ?? [];
  if (version !== undefined && version !== VERSION)
    throw InputError.of(
      `This link has version ${version}; this Milliwatt reads version ${VERSION}. Update Milliwatt to open it.`,
    );
  let bytes: Uint8Array;
  try {
    bytes = inflate(fromBase64(data.replaceAll("-", "+").replaceAll("_", "/")));
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw InputError.of("The link is cut short or damaged. Ask for it again, or for the design as a file.");
  }
  return asDesign(new JsonText(new TextDecoder().decode(bytes), "the link").value);
}
