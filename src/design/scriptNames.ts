import { isIdentifier, namesOf, type Design } from "./document";
import { setIn, textAt } from "./json";

/**
 * Firmware names a part as a member of `parts`, or by taking `parts` apart. Those forms are found by their text, so a
 * script that is half typed follows too. A name that the script computes does not.
 */
function withPartRenamed(text: string, from: string, to: string): string {
  const inPattern = (pattern: string): string =>
    pattern.replace(
      new RegExp(`([{,]\\s*)${from}(?![\\w$]|\\s*:\\s*\\[)(\\s*:\\s*([\\w$]+))?`, "g"),
      (_, before, __, variable = from) => (variable === to ? `${before}${to}` : `${before}${to}: ${variable}`),
    );
  return text
    .replace(new RegExp(`(\\bparts\\s*[?!]?\\.\\s*)${from}(?![\\w$])`, "g"), `$1${to}`)
    .replace(new RegExp(`(\\bparts\\s*\\[\\s*(["'\`]))${from}\\2`, "g"), `$1${to}$2`)
    .replace(/\{[^{}]*\}(?=\s*=\s*(\w+\.)?parts\s*([;,]|$))|(?<=\bparts\s*:\s*)\{[^{}]*\}/gm, inPattern);
}

/** Has the cores' embedded scripts use a part's new name. */
export function renameInScripts(design: Design, from: string, to: string): Design {
  if (!isIdentifier(from) || !isIdentifier(to)) return design;
  const files = namesOf(design, "core").flatMap((core) => textAt(design, ["parts", core, "workload", "file"]) ?? []);
  return [...new Set(files)].reduce((result, file) => {
    const text = textAt(design, ["files", file, "text"]);
    const renamed = text && withPartRenamed(text, from, to);
    return renamed === text ? result : setIn(result, ["files", file, "text"], renamed);
  }, design);
}
