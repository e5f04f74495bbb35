import type { CostClass } from "../../../design/schema/elfWorkload";

/** Instructions of one kind have the same operands and differ only in `compute` or `size`. */
export type Kind =
  | "register"
  | "immediate"
  | "lui"
  | "auipc"
  | "jal"
  | "jalr"
  | "branch"
  | "load"
  | "store"
  | "lr"
  | "sc"
  | "amo"
  | "csr"
  | "fence"
  | "ecall"
  | "ebreak"
  | "mret"
  | "wfi"
  | "illegal";

/** Takes and gives signed 32-bit numbers. A result may overflow: registers keep its low 32 bits. */
type Compute = (a: number, b: number) => number;

export interface Operation {
  name: string;
  kind: Kind;
  /** An encoding is this operation if `bits & mask` equals `match`. */
  mask: number;
  match: number;
  costClass: CostClass;
  /** The result; for a branch 1 if taken; for a load the extension of the bytes; for an AMO or CSR the new value. */
  compute: Compute;
  /** Bytes that it loads or stores. */
  size: number;
}

function mulhu(a: number, b: number): number {
  // In halves, since a double cannot hold the 64-bit product.
  const low = (a & 0xffff) * (b >>> 0);
  const high = (a >>> 16) * (b >>> 0);
  return Math.floor((high + Math.floor(low / 0x10000)) / 0x10000) | 0;
}

const mulhsu: Compute = (a, b) => mulhu(a, b) - (a < 0 ? b : 0);
const first: Compute = (a) => a;
const second: Compute = (_, b) => b;
const add: Compute = (a, b) => (a + b) | 0;
const xor: Compute = (a, b) => a ^ b;
const or: Compute = (a, b) => a | b;
const and: Compute = (a, b) => a & b;
const andNot: Compute = (a, b) => a & ~b;
const sll: Compute = (a, b) => a << b;
const srl: Compute = (a, b) => (a >>> b) | 0;
const sra: Compute = (a, b) => a >> b;
const slt: Compute = (a, b) => (a < b ? 1 : 0);
const sltu: Compute = (a, b) => (a >>> 0 < b >>> 0 ? 1 : 0);

const OPCODE = 0x7f;
const FUNCT3 = 0x707f;
const FUNCT7 = 0xfe00707f;
const FUNCT5 = 0xf800707f;
const WHOLE = -1;

type Row = [name: string, match: number, compute?: Compute, size?: number];

function group(kind: Kind, costClass: CostClass, mask: number, ...rows: Row[]): Operation[] {
  return rows.map(([name, match, compute = first, size = 4]) => ({
    name,
    kind,
    mask: mask | 0,
    match: match | 0,
    costClass,
    compute,
    size,
  }));
}

/** RV32IMA with Zicsr, Zifencei and the machine-mode instructions. */
// prettier-ignore
export const OPERATIONS: readonly Operation[] = [
  ...group("lui", "alu", OPCODE, ["lui", 0x37]),
  ...group("auipc", "alu", OPCODE, ["auipc", 0x17]),
  ...group("jal", "jump", OPCODE, ["jal", 0x6f]),
  ...group("jalr", "jump", FUNCT3, ["jalr", 0x67]),
  ...group("branch", "branch", FUNCT3,
    ["beq", 0x0063, (a, b) => (a === b ? 1 : 0)],
    ["bne", 0x1063, (a, b) => (a !== b ? 1 : 0)],
    ["blt", 0x4063, slt],
    ["bge", 0x5063, (a, b) => 1 - slt(a, b)],
    ["bltu", 0x6063, sltu],
    ["bgeu", 0x7063, (a, b) => 1 - sltu(a, b)]),
  ...group("load", "load", FUNCT3,
    ["lb", 0x0003, (a) => (a << 24) >> 24, 1],
    ["lh", 0x1003, (a) => (a << 16) >> 16, 2],
    ["lw", 0x2003],
    ["lbu", 0x4003, (a) => a & 0xff, 1],
    ["lhu", 0x5003, (a) => a & 0xffff, 2]),
  ...group("store", "store", FUNCT3, ["sb", 0x0023, first, 1], ["sh", 0x1023, first, 2], ["sw", 0x2023]),
  ...group("immediate", "alu", FUNCT3,
    ["addi", 0x0013, add], ["slti", 0x2013, slt], ["sltiu", 0x3013, sltu],
    ["xori", 0x4013, xor], ["ori", 0x6013, or], ["andi", 0x7013, and]),
  ...group("immediate", "alu", FUNCT7, ["slli", 0x1013, sll], ["srli", 0x5013, srl], ["srai", 0x40005013, sra]),
  ...group("register", "alu", FUNCT7,
    ["add", 0x0033, add], ["sub", 0x40000033, (a, b) => (a - b) | 0],
    ["sll", 0x1033, sll], ["srl", 0x5033, srl], ["sra", 0x40005033, sra],
    ["slt", 0x2033, slt], ["sltu", 0x3033, sltu],
    ["xor", 0x4033, xor], ["or", 0x6033, or], ["and", 0x7033, and]),
  ...group("register", "multiply", FUNCT7,
    ["mul", 0x02000033, Math.imul],
    ["mulh", 0x02001033, (a, b) => mulhsu(a, b) - (b < 0 ? a : 0)],
    ["mulhsu", 0x02002033, mulhsu],
    ["mulhu", 0x02003033, mulhu]),
  ...group("register", "divide", FUNCT7,
    ["div", 0x02004033, (a, b) => (b === 0 ? -1 : (a / b) | 0)],
    ["divu", 0x02005033, (a, b) => (b === 0 ? -1 : ((a >>> 0) / (b >>> 0)) | 0)],
    ["rem", 0x02006033, (a, b) => (b === 0 ? a : (a % b) | 0)],
    ["remu", 0x02007033, (a, b) => (b === 0 ? a : ((a >>> 0) % (b >>> 0)) | 0)]),
  ...group("lr", "atomic", FUNCT5 | 0x01f00000, ["lr.w", 0x1000202f]),
  ...group("sc", "atomic", FUNCT5, ["sc.w", 0x1800202f]),
  ...group("amo", "atomic", FUNCT5,
    ["amoadd.w", 0x0000202f, add], ["amoswap.w", 0x0800202f, second],
    ["amoxor.w", 0x2000202f, xor], ["amoor.w", 0x4000202f, or], ["amoand.w", 0x6000202f, and],
    ["amomin.w", 0x8000202f, Math.min], ["amomax.w", 0xa000202f, Math.max],
    ["amominu.w", 0xc000202f, (a, b) => (sltu(a, b) ? a : b)],
    ["amomaxu.w", 0xe000202f, (a, b) => (sltu(a, b) ? b : a)]),
  ...group("csr", "system", FUNCT3,
    ["csrrw", 0x1073, second], ["csrrs", 0x2073, or], ["csrrc", 0x3073, andNot],
    ["csrrwi", 0x5073, second], ["csrrsi", 0x6073, or], ["csrrci", 0x7073, andNot]),
  ...group("fence", "system", FUNCT3, ["fence", 0x000f], ["fence.i", 0x100f]),
  ...group("ecall", "system", WHOLE, ["ecall", 0x00000073]),
  ...group("ebreak", "system", WHOLE, ["ebreak", 0x00100073]),
  ...group("mret", "system", WHOLE, ["mret", 0x30200073]),
  ...group("wfi", "system", WHOLE, ["wfi", 0x10500073]),
  // Last, and it matches anything.
  ...group("illegal", "system", 0, ["illegal", 0]),
];

const BY_NAME: ReadonlyMap<string, Operation> = new Map(OPERATIONS.map((operation) => [operation.name, operation]));

export function operationNamed(name: string): Operation {
  return BY_NAME.get(name)!;
}

/** An operation with its operands. A compressed instruction is given as the one that it stands for. */
export interface Instruction {
  operation: Operation;
  rd: number;
  rs1: number;
  rs2: number;
  /** Sign-extended. For a CSR instruction, the CSR's number. */
  imm: number;
  /** The encoding, of `length` bytes. */
  bits: number;
  length: number;
}

/** Bits `high` to `low` of an encoding, moved to start at bit `to`. */
export function field(bits: number, high: number, low: number, to = 0): number {
  return ((bits >>> low) & ((1 << (high - low + 1)) - 1)) << to;
}

/** In a CSR instruction, whether `rs1` is the operand itself. */
export function hasCsrImmediate({ bits }: Instruction): boolean {
  return field(bits, 14, 14) === 1;
}
