import { TALLY, TALLY_ENTRY_BYTES, TALLY_LENGTH, type Arena } from "./arena";

const LENGTH = TALLY_LENGTH / 4;
const entryOf = (index: number): number => (TALLY + index * TALLY_ENTRY_BYTES) >> 2;

/** Cycles and instructions by function in one slice. Translated code adds to it in the same way. */
export class Tally {
  private readonly words: Int32Array;

  constructor(arena: Arena) {
    this.words = arena.words;
  }

  /** How many functions have run. */
  get length(): number {
    return this.words[LENGTH]!;
  }

  ownerAt(position: number): number {
    return this.words[entryOf(position) + 2]!;
  }

  cyclesOf(owner: number): number {
    return this.words[entryOf(owner)]!;
  }

  instructionsOf(owner: number): number {
    return this.words[entryOf(owner) + 1]!;
  }

  add(owner: number, cycles: number, instructions: number): void {
    const { words } = this;
    const entry = entryOf(owner);
    if (words[entry] === 0) words[entryOf(words[LENGTH]!++) + 2] = owner;
    words[entry]! += cycles;
    words[entry + 1]! += instructions;
  }

  clear(): void {
    const { words } = this;
    while (this.length > 0) {
      const entry = entryOf(this.ownerAt(--words[LENGTH]!));
      words[entry] = words[entry + 1] = 0;
    }
  }
}
