import { REGISTER_NAMES } from "../firmware/riscv/isa/names";

const CORNERS = [0, 1, -1, 2, 31, 32, 0x7fffffff, -0x80000000, -0x7fffffff, 0xffff, 0x8000, 0x80];
const BUFFER_BYTES = 1024;
/** sp and s0 point into the buffer, s9 is scratch, s10 counts passes and s11 sums up results. */
const FREE = REGISTER_NAMES.filter((name) => !["sp", "s0", "s9", "s10", "s11"].includes(name));
/** Most compressed instructions take only these. */
const COMMON = ["s1", "a0", "a1", "a2", "a3", "a4", "a5"];

const words = (text) => text.split(" ");

/** Assembly text that mixes every kind of instruction, runs them `passes` times, and prints its registers and data. */
export function randomProgram(seed, length = 400, passes = 20) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const random = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    return (state ^= state << 5);
  };
  const below = (limit) => (random() >>> 4) % limit;
  const pick = (list) => list[below(list.length)];
  const register = () => pick(below(2) ? COMMON : FREE);
  const source = (rd) => (below(2) ? rd : register());
  const value = () => (below(2) ? pick(CORNERS) : random());
  const immediate = () => (below(2) ? below(64) - 32 : below(4096) - 2048);
  const place = () => `${pick([below(32) * 4, below(64) * 4, below(500) - 250])}(${pick(["sp", "s0"])})`;
  const wordAddress = () => `addi s9, s0, ${below(16) * 4}`;
  const arithmetic = (rd) =>
    `${pick(words("add sub sll slt sltu xor srl sra or and"))} ${rd}, ${source(rd)}, ${register()}`;
  const product = (rd) =>
    `${pick(words("mul mulh mulhsu mulhu div divu rem remu"))} ${rd}, ${register()}, ${register()}`;
  const ahead = (index) => `.L${Math.min(length, index + 1 + below(6))}`;
  const traps = [".word 0xffffffff", ".word 0x02001013", "ecall", "lw a0, 8(zero)", "sh a0, 2(zero)", "csrw cycle, a0"];
  const amos = words("swap add xor and or min max minu maxu");

  const common = [
    arithmetic,
    arithmetic,
    product,
    (rd) => `li ${rd}, ${value()}`,
    (rd) => `${pick(words("addi slti sltiu xori ori andi"))} ${rd}, ${source(rd)}, ${immediate()}`,
    (rd) => `${pick(words("slli srli srai"))} ${rd}, ${source(rd)}, ${below(32)}`,
    (rd) => `${pick(words("lui auipc"))} ${rd}, ${below(2) ? below(32) : below(1 << 20)}`,
    (rd) => `${pick(words("lb lbu lh lhu lw lw"))} ${rd}, ${place()}`,
    (rd) => `${pick(words("sb sh sw sw"))} ${rd}, ${place()}`,
    (rd, index) => `${pick(words("beq bne blt bge bltu bgeu"))} ${rd}, ${pick(["zero", register()])}, ${ahead(index)}`,
  ];
  const rare = [
    (rd, index) => `jal ${rd}, ${ahead(index)}`,
    (rd, index) => `la s9, ${ahead(index)}\njalr ${pick([rd, "ra", "zero", "s9"])}, ${below(2)}(s9)`,
    (rd) =>
      `li s9, ${1 + below(9)}\n1: ${arithmetic(rd)}\nbltz ${rd}, 2f\n${product(rd)}\n2: addi s9, s9, -1\nbnez s9, 1b`,
    (rd) => `${wordAddress()}\namo${pick(amos)}.w${pick(["", ".aq", ".aqrl"])} ${rd}, ${register()}, (s9)`,
    (rd) => `${wordAddress()}\n${below(3) ? `lr.w ${register()}, (s9)` : ""}\nsc.w ${rd}, ${register()}, (s9)`,
    (rd) => `${pick(words("csrrw csrrs csrrc"))} ${rd}, mscratch, ${register()}`,
    (rd) => `${pick(words("csrrwi csrrsi csrrci"))} ${rd}, mscratch, ${below(32)}`,
    () => pick(traps),
    () => "fence",
    // Rewrites the immediate of the instruction that follows.
    (rd) => `la s9, 1f\nslli a5, s10, 4\nsh a5, 2(s9)\nfence.i\n.option norvc\n1: addi ${rd}, zero, 0\n.option rvc`,
  ];
  const body = Array.from({ length }, (_, index) => {
    const rd = register();
    const digest = below(2) ? `add s11, s11, ${rd}\nslli s9, s11, 5\nxor s11, s11, s9` : "";
    return `.L${index}: ${pick(below(6) ? common : rare)(rd, index)}\n${digest}`;
  });

  return `
    la s9, handler
    csrw mtvec, s9
    la sp, buffer + 256
    la s0, buffer + 700
    li s10, ${passes}
    li s11, 0
    ${FREE.map((name) => `li ${name}, ${value()}`).join("\n")}
    ${body.join("\n")}
  .L${length}:
    addi s10, s10, -1
    beqz s10, report
    j .L0

  .balign 4
  handler:
    ${["mcause", "mtval", "mepc"].map((name) => `csrr s9, ${name}\nadd s11, s11, s9`).join("\n")}
    addi s9, s9, 4
    csrw mepc, s9
    mret

  report:
    la s9, buffer + ${BUFFER_BYTES}
    ${REGISTER_NAMES.map((name, index) => `sw ${name}, ${4 * index}(s9)`).join("\n")}
    la a0, buffer
    addi a1, s9, 128
    li a2, 0x10000000
  1: lw a3, (a0)
    li a4, 28
  2: srl a5, a3, a4
    andi a5, a5, 15
    addi a5, a5, 'a'
    sb a5, (a2)
    addi a4, a4, -4
    bgez a4, 2b
    li a5, 10
    sb a5, (a2)
    addi a0, a0, 4
    bne a0, a1, 1b
    li a0, 0x100000
    li a1, 0x5555
    sw a1, (a0)

  .data
  .balign 256
  buffer: .word ${Array.from({ length: BUFFER_BYTES / 4 + 32 }, value).join()}`;
}
