// Once `Object.freeze` has changed a prototype, V8 takes a slow path for every store into an array or typed array that
// inherits from it, in scripts and simulator alike. A prototype that is already frozen piece by piece is left as it is.
// ses takes its `freeze` as it loads, so import this just before it, and call `restoreFreeze` just after.

const { freeze } = Object;
const TYPED_ARRAY: object = Object.getPrototypeOf(Int8Array.prototype);

function holdsElements(prototype: unknown): prototype is object {
  if (prototype === Object.prototype || prototype === Array.prototype || prototype === TYPED_ARRAY) return true;
  return typeof prototype === "object" && prototype !== null && Object.getPrototypeOf(prototype) === TYPED_ARRAY;
}

Object.freeze = <T>(value: T): Readonly<T> => {
  if (holdsElements(value)) {
    for (const key of Reflect.ownKeys(value)) {
      const isData = "value" in Object.getOwnPropertyDescriptor(value, key)!;
      Object.defineProperty(value, key, { configurable: false, ...(isData && { writable: false }) });
    }
    Object.preventExtensions(value);
  }
  return freeze(value);
};

export function restoreFreeze(): void {
  Object.freeze = freeze;
}
