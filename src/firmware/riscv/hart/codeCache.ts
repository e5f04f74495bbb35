import { PAGE_BYTES, type Costs } from "../../../design/schema/elfWorkload";
import type { Functions } from "../elf/functions";
import { OFFSET_MASK, PAGE_SHIFT } from "../elf/image";
import { decodeAt } from "../isa/decode";
import type { Instruction } from "../isa/operations";
import type { Memory } from "./memory";

/** A translated piece of code, as the instructions in it know it. */
export interface Translation {
  /** Its place in the table of translated functions. */
  readonly index: number;
  drop(): void;
}

/** An instruction at its place in memory. */
export interface Placed extends Instruction {
  /** Signed, like every address in the hart: the engine would box a larger number. */
  address: number;
  cycles: number;
  /** The index of its function. */
  owner: number;
  /** How often it has been interpreted. */
  heat: number;
  /** The translation that can be entered here, at its block number `block`. */
  entry: Translation | undefined;
  block: number;
  translations: Translation[];
}

interface CodePage {
  /** By halfword. */
  slots: (Placed | undefined)[];
  count: number;
}

const slotOf = (address: number): number => (address & OFFSET_MASK) >> 1;

/** Decoded instructions. A store to one removes it at once, so code never needs FENCE.I to see its own changes. */
export class CodeCache {
  private readonly pages = new Map<number, CodePage>();
  private lastNumber = -1;
  private lastPage: CodePage | undefined = undefined;

  constructor(
    private readonly memory: Memory,
    private readonly functions: Functions,
    private readonly costs: Costs,
  ) {}

  /** Nothing, where memory is not executable. */
  at(address: number): Placed | undefined {
    return this.cached(address) ?? this.decode(address);
  }

  holdsCode(page: number): boolean {
    return this.pages.has(page) || this.cached((page << PAGE_SHIFT) - 2)?.length === 4;
  }

  /** These bytes have been written. */
  invalidate(address: number, size: number): void {
    for (let offset = -2 - (address & 1); offset < size; offset += 2) {
      const placed = this.cached(address + offset);
      if (placed && offset + placed.length > 0) this.remove(placed);
    }
  }

  /** Removes what memory no longer holds in `pages`, and keeps the rest with its translations. */
  revalidate(pages: readonly number[]): void {
    for (const page of pages.filter((number) => this.holdsCode(number))) {
      for (let offset = -2; offset < PAGE_BYTES; offset += 2) {
        const placed = this.cached((page << PAGE_SHIFT) + offset);
        if (placed && placed.bits !== this.read(placed.address)?.bits) this.remove(placed);
      }
    }
  }

  /** Decodes without caching, so that looking at code changes nothing. */
  read(address: number): Instruction | undefined {
    return decodeAt(address, (at) => this.memory.fetch(at));
  }

  private cached(address: number): Placed | undefined {
    const number = address >>> PAGE_SHIFT;
    if (number !== this.lastNumber) {
      this.lastNumber = number;
      this.lastPage = this.pages.get(number);
    }
    return this.lastPage?.slots[slotOf(address)];
  }

  private decode(address: number): Placed | undefined {
    const instruction = this.read(address);
    if (!instruction) return undefined;
    const { operation, rd, rs1, rs2, imm, bits, length } = instruction;
    const cycles = this.costs[operation.costClass];
    const owner = this.functions.indexAt(address >>> 0);
    // prettier-ignore
    const placed: Placed = {
      operation, rd, rs1, rs2, imm, bits, length,
      address, cycles, owner, heat: 0, entry: undefined, block: 0, translations: [],
    };
    const number = address >>> PAGE_SHIFT;
    const page = this.pages.get(number) ?? {
      slots: new Array<Placed | undefined>(PAGE_BYTES / 2).fill(undefined),
      count: 0,
    };
    page.slots[slotOf(address)] = placed;
    page.count++;
    this.pages.set(number, page);
    this.lastNumber = -1;
    this.memory.forget(address);
    this.memory.forget(address + length - 1);
    return placed;
  }

  private remove(placed: Placed): void {
    const number = placed.address >>> PAGE_SHIFT;
    const page = this.pages.get(number)!;
    page.slots[slotOf(placed.address)] = undefined;
    if (--page.count === 0) this.pages.delete(number);
    this.lastNumber = -1;
    for (const translation of [...placed.translations]) translation.drop();
  }
}
