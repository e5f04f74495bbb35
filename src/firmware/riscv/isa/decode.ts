import { decodeCompressed } from "./compressed";
import { field, OPERATIONS, type Instruction, type Operation } from "./operations";

function immediate({ kind, mask }: Operation, bits: number): number {
  const sign = bits >> 31;
  switch (kind) {
    case "lui":
    case "auipc":
      return bits & ~0xfff;
    case "jal":
      return (sign << 20) | field(bits, 19, 12, 12) | field(bits, 20, 20, 11) | field(bits, 30, 21, 1);
    case "branch":
      return (sign << 12) | field(bits, 7, 7, 11) | field(bits, 30, 25, 5) | field(bits, 11, 8, 1);
    case "store":
      return (sign << 11) | field(bits, 30, 25, 5) | field(bits, 11, 7);
    case "csr":
      return bits >>> 20;
    default:
      // In a shift, the upper bits are part of the operation.
      return (bits & ~mask) >> 20;
  }
}

/** Decodes the instruction at `address`. Nothing, if `halfwordAt` has nothing for a part of it. */
export function decodeAt(
  address: number,
  halfwordAt: (address: number) => number | undefined,
): Instruction | undefined {
  const low = halfwordAt(address);
  if (low === undefined) return undefined;
  if ((low & 3) !== 3) return decodeCompressed(low);
  const high = halfwordAt(address + 2);
  if (high === undefined) return undefined;
  const bits = low | (high << 16);
  const operation = OPERATIONS.find(({ mask, match }) => (bits & mask) === match)!;
  const [rd, rs1, rs2] = [field(bits, 11, 7), field(bits, 19, 15), field(bits, 24, 20)];
  return { operation, rd, rs1, rs2, imm: immediate(operation, bits), bits, length: 4 };
}
