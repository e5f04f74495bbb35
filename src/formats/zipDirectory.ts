import { decodeText } from "./text";

// The record layouts are those of PKWARE's APPNOTE, sections 4.3.7, 4.3.12, 4.3.14 to 4.3.16 and 4.5.3.
const END_RECORD = 0x06054b50;
const END_LOCATOR_64 = 0x07064b50;
const DIRECTORY_HEADER = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
const IN_ZIP64_FIELD = 0xffffffff;

export interface ZipEntry {
  name: string;
  method: number;
  isEncrypted: boolean;
  checksum: number;
  /** When unpacked, as the zip claims. */
  size: number;
  packed: Uint8Array;
}

/**
 * The entries of a zip, unchecked and still packed. Throws a `RangeError` for a damaged one.
 * fflate's own reader shows neither checksums nor flags, and cuts off a file that is larger than it claims.
 */
export function* zipEntries(bytes: Uint8Array): Generator<ZipEntry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));

  let end = bytes.length - 22;
  while (u32(end) !== END_RECORD) end--;
  const end64 = end >= 20 && u32(end - 20) === END_LOCATOR_64 ? u64(end - 12) : undefined;
  const count = end64 === undefined ? u16(end + 10) : u64(end64 + 32);
  let at = end64 === undefined ? u32(end + 16) : u64(end64 + 48);
  for (let index = 0; index < count; index++) {
    const extras = at + 46 + u16(at + 28);
    const extrasEnd = extras + u16(at + 30);
    let zip64 = extras;
    while (zip64 + 4 <= extrasEnd && u16(zip64) !== 1) zip64 += 4 + u16(zip64 + 2);
    let wideValues = 0;
    const wide = (field: number): number =>
      u32(field) === IN_ZIP64_FIELD ? u64(zip64 + 4 + 8 * wideValues++) : u32(field);
    const [size, packedSize, local] = [wide(at + 24), wide(at + 20), wide(at + 42)];
    if (u32(at) !== DIRECTORY_HEADER || u32(local) !== LOCAL_HEADER) throw new RangeError("A header is misplaced.");
    const start = local + 30 + u16(local + 26) + u16(local + 28);
    yield {
      // Many tools write UTF-8 without setting the flag for it.
      name: decodeText(bytes.subarray(at + 46, extras)),
      method: u16(at + 10),
      isEncrypted: (u16(at + 8) & 1) === 1,
      checksum: u32(at + 16),
      size,
      packed: bytes.subarray(start, start + packedSize),
    };
    at = extrasEnd + u16(at + 32);
  }
}
