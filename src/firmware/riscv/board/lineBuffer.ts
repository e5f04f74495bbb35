const NEWLINE = 0x0a;
const LONGEST_LINE_BYTES = 4096;

/** Gathers the bytes that firmware prints into lines of text. */
export class LineBuffer {
  /** Whole lines that nobody has taken yet. */
  readonly lines: string[] = [];
  private readonly bytes = new Uint8Array(LONGEST_LINE_BYTES);
  /** When each of those bytes was printed. */
  private readonly cycles = new Float64Array(LONGEST_LINE_BYTES);
  private length = 0;
  private readonly decoder = new TextDecoder();

  put(byte: number, cycle: number): void {
    if (byte === NEWLINE) return this.endLine();
    const continuesCharacter = (byte & 0xc0) === 0x80;
    // An overlong line is cut between two characters.
    if (this.length >= LONGEST_LINE_BYTES - (continuesCharacter ? 0 : 3)) this.endLine();
    this.cycles[this.length] = cycle;
    this.bytes[this.length++] = byte;
  }

  /** Takes back what the unfinished line got from this cycle on. */
  dropFrom(cycle: number): void {
    while (this.length > 0 && this.cycles[this.length - 1]! >= cycle) this.length--;
  }

  /** Ends a line that has no newline. */
  flush(): void {
    if (this.length > 0) this.endLine();
  }

  private endLine(): void {
    this.lines.push(this.decoder.decode(this.bytes.subarray(0, this.length)).replace(/\r$/, ""));
    this.length = 0;
  }
}
