import { plural } from "../design/format";

export interface ConsoleLine {
  seconds: number;
  part: string;
  text: string;
  file?: string;
  line?: number;
}

const FIRST_LINES = 100_000;
const FIRST_CHARACTERS = 8_000_000;
const LAST_LINES = 1000;

/** What programs print. Of a long run it keeps the beginning and the end. */
export class Console {
  /** With those that were not kept. */
  printedCount = 0;
  private readonly first: ConsoleLine[] = [];
  private characters = 0;
  /** A ring. */
  private readonly last: ConsoleLine[] = [];

  print(line: ConsoleLine): void {
    if (this.printedCount < FIRST_LINES && this.characters < FIRST_CHARACTERS) {
      this.first.push(line);
      this.characters += line.text.length;
    } else {
      this.last[(this.printedCount - this.first.length) % LAST_LINES] = line;
    }
    this.printedCount++;
  }

  /** Where lines were left out, one line with no part says how many. */
  lines(): ConsoleLine[] {
    const { first, last } = this;
    const leftOut = this.printedCount - first.length - last.length;
    if (leftOut === 0) return [...first, ...last];
    const oldest = leftOut % LAST_LINES;
    const gap = { seconds: first.at(-1)!.seconds, part: "", text: `… ${plural(leftOut, "line")} left out …` };
    return [...first, gap, ...last.slice(oldest), ...last.slice(0, oldest)];
  }
}
