import { OP, type Assembler } from "./wasm";

/** Pushes an operand. It has no other effect, so it can be called in one arm of a choice. */
type Operand = () => void;
type Emit = (wasm: Assembler, a: Operand, b: Operand) => void;

function plain(opcode: number): Emit {
  return (wasm, a, b) => {
    a();
    b();
    wasm.op(opcode);
  };
}

function upperProduct(extendA: number, extendB: number): Emit {
  return (wasm, a, b) => {
    a();
    wasm.op(extendA);
    b();
    wasm.op(extendB, OP.i64_mul, OP.i64_const, 32, OP.i64_shr_u, OP.wrap_i64);
  };
}

/** WebAssembly traps where RISC-V defines a result. */
function unlessDivisorIs(divisor: number, special: Emit, otherwise: Emit): Emit {
  return (wasm, a, b) => {
    b();
    wasm.constant(divisor).op(OP.eq).choose();
    special(wasm, a, b);
    wasm.op(OP.else);
    otherwise(wasm, a, b);
    wasm.end();
  };
}

const allOnes: Emit = (wasm) => wasm.constant(-1);
const dividend: Emit = (_, a) => a();
const negated: Emit = plain(OP.mul);

/** By operation, the code that leaves its result, or whether its branch is taken, on the stack. */
// prettier-ignore
export const ARITHMETIC: Readonly<Record<string, Emit>> = {
  add: plain(OP.add), addi: plain(OP.add), sub: plain(OP.sub),
  and: plain(OP.and), andi: plain(OP.and),
  or: plain(OP.or), ori: plain(OP.or),
  xor: plain(OP.xor), xori: plain(OP.xor),
  sll: plain(OP.shl), slli: plain(OP.shl),
  srl: plain(OP.shr_u), srli: plain(OP.shr_u),
  sra: plain(OP.shr_s), srai: plain(OP.shr_s),
  slt: plain(OP.lt_s), slti: plain(OP.lt_s),
  sltu: plain(OP.lt_u), sltiu: plain(OP.lt_u),
  beq: plain(OP.eq), bne: plain(OP.ne),
  blt: plain(OP.lt_s), bge: plain(OP.ge_s),
  bltu: plain(OP.lt_u), bgeu: plain(OP.ge_u),
  mul: plain(OP.mul),
  mulh: upperProduct(OP.i64_extend_s, OP.i64_extend_s),
  mulhsu: upperProduct(OP.i64_extend_s, OP.i64_extend_u),
  mulhu: upperProduct(OP.i64_extend_u, OP.i64_extend_u),
  div: unlessDivisorIs(0, allOnes, unlessDivisorIs(-1, negated, plain(OP.div_s))),
  divu: unlessDivisorIs(0, allOnes, plain(OP.div_u)),
  rem: unlessDivisorIs(0, dividend, plain(OP.rem_s)),
  remu: unlessDivisorIs(0, dividend, plain(OP.rem_u)),
};

// prettier-ignore
export const ACCESSES: Readonly<Record<string, number>> = {
  lb: OP.load8_s, lbu: OP.load8_u, lh: OP.load16_s, lhu: OP.load16_u, lw: OP.load,
  sb: OP.store8, sh: OP.store16, sw: OP.store,
};
