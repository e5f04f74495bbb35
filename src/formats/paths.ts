export function isAbsolute(path: string): boolean {
  return /^([\\/]|[A-Za-z]:)/.test(path);
}

/** With forward slashes, and with `.` and `..` resolved as far as they can be. */
export function normalisePath(path: string): string {
  const pieces: string[] = [];
  for (const piece of path.split(/[\\/]/)) {
    if (piece === ".." && (pieces.at(-1) ?? "..") !== "..") pieces.pop();
    else if (piece !== "." && piece !== "") pieces.push(piece);
  }
  return (/^[\\/]{1,2}/.exec(path)?.[0].replaceAll("\\", "/") ?? "") + pieces.join("/");
}

export function leavesFolder(path: string): boolean {
  return isAbsolute(path) || normalisePath(path).split("/")[0] === "..";
}

/** The path of `name`, which is given relative to the folder that `file` lies in. */
export function pathBeside(file: string, name: string): string {
  return normalisePath(isAbsolute(name) ? name : `${file}/../${name}`);
}

const LONGEST_NAME_BYTES = 200;
const DEEPEST_FOLDER = 10;

/** `name` as one piece of a path that Windows, macOS and Linux all accept, and that is not hidden like `.git`. */
export function portableName(name: string): string {
  let end = name.slice(-LONGEST_NAME_BYTES);
  while (new TextEncoder().encode(end).length > LONGEST_NAME_BYTES) end = end.slice(1);
  const plain = end.replace(/[<>:"|?*\\/\p{C}]|[^\S ]|^[. ]|[. ]$/gu, "_");
  return /^((con|prn|aux|nul|com\d|lpt\d)(\.|$)|$)/i.test(plain) ? `_${plain}` : plain;
}

/** The normalised path, if it stays inside its folder and every system can write it. */
export function portablePath(path: string): string | undefined {
  const pieces = normalisePath(path).split("/");
  const isPortable = pieces.length <= DEEPEST_FOLDER && pieces.every((piece) => piece === portableName(piece));
  return isPortable && !leavesFolder(path) ? pieces.join("/") : undefined;
}
