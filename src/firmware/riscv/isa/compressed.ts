import { field, operationNamed, type Instruction } from "./operations";

type Expansion = [name: string, rd: number, rs1: number, rs2: number, imm: number];

const RA = 1;
const SP = 2;

/** Bit 12 is the sign of every signed immediate. This extends it from bit `to` up. */
const sign = (bits: number, to: number): number => -field(bits, 12, 12) << to;
const smallImmediate = (bits: number): number => sign(bits, 5) | field(bits, 6, 2);

function jumpOffset(bits: number): number {
  const high = sign(bits, 11) | field(bits, 8, 8, 10) | field(bits, 10, 9, 8) | field(bits, 6, 6, 7);
  return high | field(bits, 7, 7, 6) | field(bits, 2, 2, 5) | field(bits, 11, 11, 4) | field(bits, 5, 3, 1);
}

function branchOffset(bits: number): number {
  return sign(bits, 8) | field(bits, 6, 5, 6) | field(bits, 2, 2, 5) | field(bits, 11, 10, 3) | field(bits, 4, 3, 1);
}

function quadrant0(bits: number): Expansion | undefined {
  const rd = 8 + field(bits, 4, 2);
  const rs1 = 8 + field(bits, 9, 7);
  const offset = field(bits, 5, 5, 6) | field(bits, 12, 10, 3) | field(bits, 6, 6, 2);
  switch (field(bits, 15, 13)) {
    case 0: {
      const imm = field(bits, 10, 7, 6) | field(bits, 12, 11, 4) | field(bits, 5, 5, 3) | field(bits, 6, 6, 2);
      return imm === 0 ? undefined : ["addi", rd, SP, 0, imm];
    }
    case 2:
      return ["lw", rd, rs1, 0, offset];
    case 6:
      return ["sw", 0, rs1, rd, offset];
    default:
      return undefined;
  }
}

function arithmetic(bits: number): Expansion | undefined {
  const rd = 8 + field(bits, 9, 7);
  const funct2 = field(bits, 11, 10);
  if (funct2 === 2) return ["andi", rd, rd, 0, smallImmediate(bits)];
  // The rest with bit 12 set belongs to RV64.
  if (field(bits, 12, 12)) return undefined;
  if (funct2 < 2) return [funct2 === 0 ? "srli" : "srai", rd, rd, 0, field(bits, 6, 2)];
  return [["sub", "xor", "or", "and"][field(bits, 6, 5)]!, rd, rd, 8 + field(bits, 4, 2), 0];
}

function quadrant1(bits: number): Expansion | undefined {
  const rd = field(bits, 11, 7);
  const imm = smallImmediate(bits);
  switch (field(bits, 15, 13)) {
    case 0:
      return ["addi", rd, rd, 0, imm];
    case 1:
      return ["jal", RA, 0, 0, jumpOffset(bits)];
    case 2:
      return ["addi", rd, 0, 0, imm];
    case 3: {
      if (imm === 0) return undefined;
      if (rd !== SP) return ["lui", rd, 0, 0, imm << 12];
      const low = field(bits, 5, 5, 6) | field(bits, 2, 2, 5) | field(bits, 6, 6, 4);
      return ["addi", SP, SP, 0, sign(bits, 9) | field(bits, 4, 3, 7) | low];
    }
    case 4:
      return arithmetic(bits);
    case 5:
      return ["jal", 0, 0, 0, jumpOffset(bits)];
    default:
      return [field(bits, 13, 13) ? "bne" : "beq", 0, 8 + field(bits, 9, 7), 0, branchOffset(bits)];
  }
}

function quadrant2(bits: number): Expansion | undefined {
  const rd = field(bits, 11, 7);
  const rs2 = field(bits, 6, 2);
  const bit12 = field(bits, 12, 12);
  switch (field(bits, 15, 13)) {
    case 0:
      return bit12 ? undefined : ["slli", rd, rd, 0, rs2];
    case 2:
      return rd === 0 ? undefined : ["lw", rd, SP, 0, field(bits, 3, 2, 6) | (bit12 << 5) | field(bits, 6, 4, 2)];
    case 4:
      if (rs2 !== 0) return ["add", rd, bit12 ? rd : 0, rs2, 0];
      if (rd !== 0) return ["jalr", bit12 ? RA : 0, rd, 0, 0];
      return bit12 ? ["ebreak", 0, 0, 0, 0] : undefined;
    case 6:
      return ["sw", 0, SP, rs2, field(bits, 8, 7, 6) | field(bits, 12, 9, 2)];
    default:
      return undefined;
  }
}

export function decodeCompressed(bits: number): Instruction {
  const quadrant = [quadrant0, quadrant1, quadrant2][bits & 3]!;
  const [name, rd, rs1, rs2, imm] = quadrant(bits) ?? ["illegal", 0, 0, 0, 0];
  return { operation: operationNamed(name), rd, rs1, rs2, imm, bits, length: 2 };
}
