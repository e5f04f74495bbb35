/** Windows-1252 from 0x80 on, which some versions of Node decode as control codes. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** A stray byte, or a file cut inside a character, spoils fewer characters than were decoded well. */
function isMostlySound(text: string): boolean {
  let balance = 0;
  for (const [character] of text.matchAll(/[\x80-\uffff]/g)) balance += character === "\ufffd" ? -1 : 1;
  return balance > 0;
}

/** Decodes a file as editors save them: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb;
    if (encoding !== "utf-8" || hasMark || isMostlySound(text)) return text;
    return new TextDecoder("windows-1252")
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
  }
}
