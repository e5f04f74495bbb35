const MIB = 1024 ** 2;

/** Past these, XML and zip files are refused at once. docs/limits.md states them. */
export const EXCHANGE_LIMITS = {
  zipBytes: 256 * MIB,
  files: 20_000,
  xmlBytes: 32 * MIB,
  xmlNesting: 128,
  /** Address blocks, registers and fields of one component, with arrays expanded. */
  memoryMapItems: 200_000,
  expressionNesting: 100,
  /** With the nesting of each expression, this bounds the stack. */
  parameterChain: 24,
} as const;

export function inMib(bytes: number): string {
  return `${Math.ceil(bytes / MIB)} MiB`;
}
