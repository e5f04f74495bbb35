import { PAGE_BYTES } from "../../../design/schema/elfWorkload";

export const PAGE_SHIFT = Math.log2(PAGE_BYTES);
export const OFFSET_MASK = PAGE_BYTES - 1;

/** The bytes that a program starts with, by page number. Runs share it and never write to it. */
export class Image {
  private readonly pages = new Map<number, Uint8Array>();

  constructor(pieces: readonly { address: number; bytes: Uint8Array }[]) {
    for (const { address, bytes } of pieces) {
      for (let done = 0; done < bytes.length;) {
        const number = (address + done) >>> PAGE_SHIFT;
        const offset = (address + done) & OFFSET_MASK;
        const page = this.pages.get(number) ?? new Uint8Array(PAGE_BYTES);
        page.set(bytes.subarray(done, done + PAGE_BYTES - offset), offset);
        this.pages.set(number, page);
        done += PAGE_BYTES - offset;
      }
    }
  }

  page(number: number): Readonly<Uint8Array> | undefined {
    return this.pages.get(number);
  }

  halfwordAt(address: number): number | undefined {
    const page = this.page(address >>> PAGE_SHIFT);
    const offset = address & OFFSET_MASK;
    return page && page[offset]! | (page[offset + 1]! << 8);
  }
}
