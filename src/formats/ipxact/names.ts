import { toIdentifier, type Design } from "../../design/document";
import { textAt } from "../../design/json";

const LONGEST_NAME = 64;

/** Hands out identifiers that differ even where case is ignored, as in file names. */
export class Names {
  private readonly counts = new Map<string, number>();

  take(wanted: string): string {
    const stem = toIdentifier(wanted).slice(0, LONGEST_NAME);
    let name = stem;
    let count = this.counts.get(stem.toLowerCase()) ?? 1;
    while (this.counts.has(name.toLowerCase())) name = `${stem}_${++count}`;
    this.counts.set(name.toLowerCase(), 1).set(stem.toLowerCase(), count);
    return name;
  }
}

/** The design's title as the name of its library, which also starts its file names. */
export function libraryName(design: Design): string {
  const word = toIdentifier(textAt(design, ["name"]) ?? "").slice(0, LONGEST_NAME);
  return word.replace(/^_+(?=[a-z])|_+$/gi, "") || "untitled";
}
