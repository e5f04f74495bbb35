export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}
export type Path = readonly (string | number)[];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `String` throws on an object that has a key named `toString`. */
export function asText(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** Reads own keys only, so that a name such as `constructor` is just a name. */
export function getIn(root: unknown, path: Path): Json | undefined {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string | number, unknown>)[key];
  }
  return value as Json | undefined;
}

/** A copy with the value at `path` replaced, or removed for `undefined`. Untouched branches keep their identity. */
export function setIn<T>(root: T, path: Path, value: Json | undefined): T {
  const [key, ...rest] = path;
  if (key === undefined) return value as T;
  const before = getIn(root, [key]);
  if (before === undefined && value === undefined) return root;
  const after = setIn(before, rest, value);
  if (after === before) return root;
  if (Array.isArray(root)) {
    return (after === undefined ? root.toSpliced(Number(key), 1) : root.toSpliced(Number(key), 1, after)) as T;
  }
  if (typeof key === "number" && !isObject(root)) return [after] as T;
  // A computed key makes an own property even of `__proto__`.
  const copy: JsonObject = { ...(isObject(root) ? root : {}), [key]: after };
  if (after === undefined) delete copy[key];
  return copy as T;
}

export function objectAt(root: unknown, path: Path): JsonObject {
  const value = getIn(root, path);
  return isObject(value) ? value : {};
}

export function listAt(root: unknown, path: Path): Json[] {
  const value = getIn(root, path);
  return Array.isArray(value) ? value : [];
}

export function textAt(root: unknown, path: Path): string | undefined {
  const value = getIn(root, path);
  return typeof value === "string" ? value : undefined;
}

/** Renames a key and keeps its place in the order. */
export function renameKey<T extends JsonObject>(object: T, from: string, to: string): T {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value])) as T;
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => String(key) === String(path[index]));
}

/** `next`, with each branch that equals that of `previous` replaced by it, so that identity still means "unchanged". */
export function reuseUnchanged<T extends Json | undefined>(previous: Json | undefined, next: T): T {
  const areAlike = Array.isArray(next) ? Array.isArray(previous) : isObject(next) && isObject(previous);
  if (!areAlike) return next;
  const before = Object.entries(previous as JsonObject);
  const after = Object.entries(next as JsonObject).map(
    ([key, value]) => [key, reuseUnchanged(getIn(previous, [key]), value)] as const,
  );
  const isSame =
    before.length === after.length &&
    after.every(([key, value], at) => key === before[at]![0] && value === before[at]![1]);
  if (isSame) return previous as T;
  return (Array.isArray(next) ? after.map(([, value]) => value) : Object.fromEntries(after)) as T;
}

/** Two changes of `base` in one. Where they meet, `ours` wins. Unchanged branches must have kept their identity. */
export function mergeChanges(
  base: Json | undefined,
  ours: Json | undefined,
  theirs: Json | undefined,
): Json | undefined {
  if (ours === base) return theirs;
  if (theirs === base || !isObject(ours) || !isObject(theirs)) return ours;
  const merged = Object.keys({ ...ours, ...theirs }).map((key) => {
    return [key, mergeChanges(getIn(base, [key]), getIn(ours, [key]), getIn(theirs, [key]))] as const;
  });
  return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
}
