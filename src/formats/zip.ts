import { Inflate, zipSync } from "fflate";
import { InputError, quote } from "../design/problems";
import { LIMITS, inMib } from "../design/limits";
import { leavesFolder, normalisePath } from "./paths";
import { zipEntries, type ZipEntry } from "./zipDirectory";

/** Deflate swells at most a thousandfold, so a false size is found out within 16 MiB. */
const CHUNK_BYTES = 1 << 14;
const STORED = 0;
const DEFLATED = 8;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

type Refuse = (message: string) => never;

/** The zip's files by path. Everything that its directory tells is checked before anything is unpacked. */
function listFiles(bytes: Uint8Array, refuse: Refuse): Map<string, ZipEntry> {
  const files = new Map<string, ZipEntry>();
  let [count, total, packedTotal] = [0, 0, 0];
  for (const entry of zipEntries(bytes)) {
    const [name, path] = [quote(entry.name), normalisePath(entry.name)];
    if (++count > LIMITS.files) refuse(`The zip holds over ${LIMITS.files} files, the limit.`);
    if (leavesFolder(entry.name)) refuse(`The entry ${name} lies outside the zip's own folder.`);
    if (/[\\/]$/.test(entry.name)) continue;
    total += entry.size;
    packedTotal += entry.packed.length;
    if (total > LIMITS.zipBytes) {
      refuse(`With ${name} the zip unpacks to over ${inMib(LIMITS.zipBytes)}, the limit.`);
    }
    if (packedTotal > bytes.length) refuse(`The zip is damaged: ${name} overlaps another entry.`);
    if (entry.isEncrypted) refuse(`${name} is encrypted. Zip it again without a password.`);
    if (entry.method !== STORED && entry.method !== DEFLATED) {
      refuse(`${name} is packed by a method other than Deflate. Zip it again with that one.`);
    }
    if (files.has(path)) refuse(`The zip holds ${name} twice.`);
    files.set(path, entry);
  }
  return files;
}

function unpack({ name, method, size, checksum, packed }: ZipEntry, refuse: Refuse): Uint8Array {
  const content = new Uint8Array(size);
  let filled = 0;
  const take = (chunk: Uint8Array): void => {
    if (filled + chunk.length > size)
      refuse(`${quote(name)} swells past the ${size} bytes that the zip gives as its size.`);
    content.set(chunk, filled);
    filled += chunk.length;
  };
  if (method === STORED) take(packed);
  else {
    const stream = new Inflate(take);
    for (let at = 0; at < packed.length; at += CHUNK_BYTES) {
      stream.push(packed.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= packed.length);
    }
  }
  if (filled !== size || crc32(content) !== checksum) refuse(`The zip is damaged: ${quote(name)} fails its checksum.`);
  return content;
}

export function unzipFiles(bytes: Uint8Array, file: string): Map<string, Uint8Array> {
  const refuse: Refuse = (message) => {
    throw InputError.of(message, { file });
  };
  try {
    return new Map([...listFiles(bytes, refuse)].map(([path, entry]) => [path, unpack(entry, refuse)]));
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    return refuse("The zip is damaged or cut short.");
  }
}

export function zipFiles(files: ReadonlyMap<string, Uint8Array>): Uint8Array {
  // The library collects names as the keys of an object, where this one would vanish.
  const entries = [...files].map(([path, bytes]) => [path === "__proto__" ? `./${path}` : path, bytes]);
  // A fixed date makes the same files the same zip.
  return zipSync(Object.fromEntries(entries), { mtime: new Date(2000, 0, 1) });
}
