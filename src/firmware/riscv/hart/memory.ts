import { PAGE_BYTES, type CoreSegment } from "../../../design/schema/elfWorkload";
import { OFFSET_MASK, PAGE_SHIFT, type Image } from "../elf/image";
import { LOAD_TLB, STORE_TLB, tagMask, TLB_ENTRIES, TLB_ENTRY_BYTES, type Arena } from "./arena";

/** No masked address equals this. */
const NO_PAGE = 4;

interface PlacedSegment extends CoreSegment {
  /** An address plus this, in 32 bits, is its place in the arena. */
  delta: number;
}

/** Sees the stores to pages that hold more than data. */
export interface StoreWatcher {
  watches(page: number): boolean;
  stored(address: number, size: number): void;
}

function tlbSlot(tlb: number, address: number): number {
  return (tlb + ((address >>> PAGE_SHIFT) & (TLB_ENTRIES - 1)) * TLB_ENTRY_BYTES) >> 2;
}

/**
 * A run's memory segments. A page is read from the shared image until the run writes to it; then it has a copy in
 * the arena. Two TLBs list the copies that need no check, for this class and for translated code.
 * Addresses may be signed or unsigned here.
 */
export class Memory {
  /** Translated code reaches only the arena, so once there is some, reading a page copies it too. */
  copiesOnRead = false;
  private readonly segments: PlacedSegment[];
  private readonly copied = new Set<number>();

  constructor(
    private readonly arena: Arena,
    segments: readonly CoreSegment[],
    private readonly image: Image,
    private readonly watcher: StoreWatcher,
  ) {
    let place = arena.segmentsStart;
    this.segments = segments.map((segment) => {
      place += segment.size;
      return { ...segment, delta: (place - segment.size - segment.base) | 0 };
    });
    // An empty entry says page 0, which is wrong only in that page's own slot.
    this.forget(0);
  }

  /** The pages that this run no longer shares. */
  get copiedPages(): ReadonlySet<number> {
    return this.copied;
  }

  segmentAt(address: number): PlacedSegment | undefined {
    const { segments } = this;
    for (let index = 0; index < segments.length; index++) {
      if ((address - segments[index]!.base) >>> 0 < segments[index]!.size) return segments[index];
    }
    return undefined;
  }

  /** Little-endian, at any alignment. Nothing, unless every byte is readable memory. */
  load(address: number, size: number): number | undefined {
    const { arena } = this;
    const slot = tlbSlot(LOAD_TLB, address);
    if (arena.words[slot] === (address & tagMask(size))) {
      const place = (address + arena.words[slot + 1]!) | 0;
      return size === 4 ? arena.words[place >> 2] : size === 2 ? arena.halfwords[place >> 1] : arena.bytes[place];
    }
    if (!this.allows(address, size, "r")) return undefined;
    const page = address >>> PAGE_SHIFT;
    if (this.copiesOnRead || this.copied.has(page)) this.remember(slot, address);
    return this.read(address, size);
  }

  /** Stores nothing, and gives false, unless every byte is writable memory. */
  store(address: number, size: number, value: number): boolean {
    const { arena } = this;
    const slot = tlbSlot(STORE_TLB, address);
    if (arena.words[slot] === (address & tagMask(size))) {
      const place = (address + arena.words[slot + 1]!) | 0;
      if (size === 4) arena.words[place >> 2] = value;
      else if (size === 2) arena.halfwords[place >> 1] = value;
      else arena.bytes[place] = value;
      return true;
    }
    if (!this.allows(address, size, "w")) return false;
    for (let index = 0; index < size; index++) arena.bytes[this.ownPlace(address + index)] = value >> (8 * index);
    if (!this.watcher.watches(address >>> PAGE_SHIFT)) this.remember(slot, address);
    this.watcher.stored(address | 0, size);
    return true;
  }

  /** A halfword of executable memory. */
  fetch(address: number): number | undefined {
    return this.allows(address, 2, "x") ? this.read(address, 2) : undefined;
  }

  /** The watcher has begun to watch the page of `address`. */
  forget(address: number): void {
    const { words } = this.arena;
    words[tlbSlot(LOAD_TLB, address)] = words[tlbSlot(STORE_TLB, address)] = NO_PAGE;
  }

  /** Back to the image. */
  reset(): void {
    for (const page of this.copied) {
      const address = page << PAGE_SHIFT;
      const place = this.ownPlace(address);
      this.arena.bytes.fill(0, place, place + PAGE_BYTES);
      this.forget(address);
    }
    this.copied.clear();
  }

  allows(address: number, size: number, right: "r" | "w" | "x"): boolean {
    const first = this.segmentAt(address);
    return (
      first !== undefined &&
      first.access.includes(right) &&
      this.segmentAt(address + size - 1)?.access.includes(right) === true
    );
  }

  private read(address: number, size: number): number {
    let value = 0;
    for (let at = address + size - 1; at >= address; at--) {
      const page = at >>> PAGE_SHIFT;
      const byte = this.copied.has(page)
        ? this.arena.bytes[this.ownPlace(at)]
        : this.image.page(page)?.[at & OFFSET_MASK];
      value = (value << 8) | (byte ?? 0);
    }
    return value;
  }

  /** The place of `address` in the run's own copy of its page, which is made if need be. */
  private ownPlace(address: number): number {
    const place = (address + this.segmentAt(address)!.delta) | 0;
    const page = address >>> PAGE_SHIFT;
    if (!this.copied.has(page)) {
      this.copied.add(page);
      const shared = this.image.page(page);
      if (shared) this.arena.bytes.set(shared, place & ~OFFSET_MASK);
    }
    return place;
  }

  private remember(slot: number, address: number): void {
    this.arena.words[slot] = address & ~OFFSET_MASK;
    this.arena.words[slot + 1] = this.ownPlace(address) - address;
  }
}
