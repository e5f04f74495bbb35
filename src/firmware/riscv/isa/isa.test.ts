import { describe, expect, test } from "vitest";
import { assemble, hasCompiler } from "../../../testing/riscvTools";
import { readElf } from "../elf/program";
import { decodeCompressed } from "./compressed";
import { decodeAt } from "./decode";
import { disassemble } from "./disassemble";
import { OPERATIONS } from "./operations";

const START = 0x80000000;

/** The text of each instruction, assembled again by the GNU assembler. */
function reassembled(instructions, option) {
  const text = (instruction) =>
    disassemble(instruction, 0, () => undefined).replace(/0x[\dA-F]{8}$/, `. + ${instruction.imm}`);
  const { image } = readElf(
    assemble(
      `.option ${option}\n${instructions.map((one) => (option === "rvc" ? compressible(text(one)) : text(one))).join("\n")}`,
    ),
    "app.elf",
  );
  let address = START;
  return instructions.map(() => {
    const instruction = decodeAt(address, (at) => image.halfwordAt(at));
    address += instruction.length;
    return instruction;
  });
}

/** The assembler compresses jumps only in their short spellings. */
const compressible = (text) =>
  text
    .replace(/^jal zero,/, "j")
    .replace(/^jal ra,/, "c.jal")
    .replace(/^jalr zero, 0\((.*)\)/, "jr $1")
    .replace(/^jalr ra, 0\((.*)\)/, "jalr $1");

describe.skipIf(!hasCompiler)("the GNU assembler", () => {
  test("turns the text of every 32-bit operation back into its encoding", () => {
    const instructions = OPERATIONS.filter(({ kind }) => kind !== "illegal" && kind !== "fence").flatMap(
      ({ mask, match, costClass }) =>
        Array.from({ length: 50 }, (_, index) => {
          // The text leaves out the ordering bits of atomics.
          const free = costClass === "atomic" ? ~mask & ~0x06000000 : ~mask;
          const bits = match | (Math.imul(index, 0x9e3779b1) & free);
          return decodeAt(0, (at) => (bits >>> (8 * at)) & 0xffff);
        }),
    );
    expect(reassembled(instructions, "norvc").map(({ bits }) => bits)).toEqual(instructions.map(({ bits }) => bits));
  });

  test("compresses the text of every compressed instruction to the same instruction", () => {
    const isHint = ({ operation: { kind, name }, rd, rs1, imm }) =>
      ["immediate", "register", "lui"].includes(kind) &&
      (rd === 0 || (kind === "immediate" && name !== "andi" && rs1 === rd && imm === 0));
    const instructions = Array.from({ length: 0x10000 }, (_, bits) => bits)
      .filter((bits) => (bits & 3) !== 3)
      .map(decodeCompressed)
      .filter((instruction) => instruction.operation.kind !== "illegal" && !isHint(instruction));
    const summary = ({ operation, rd, rs1, rs2, imm, length }) => [operation.name, rd, rs1, rs2, imm, length].join();
    const again = reassembled(instructions, "rvc");
    expect(instructions.length).toBeGreaterThan(28_000);
    expect(instructions.map(summary).filter((text, index) => text !== summary(again[index]))).toEqual([]);
  });
});

test.each([
  ["all zeros", 0x0000],
  ["C.FLD", 0x2000],
  ["C.FLWSP", 0x6002],
  ["C.LUI with a zero immediate", 0x6081],
  ["C.ADDI16SP with a zero immediate", 0x6101],
  ["C.LWSP to x0", 0x4002],
  ["C.JR of x0", 0x8002],
  ["C.SLLI by 32", 0x1082],
  ["C.SUBW", 0x9c01],
])("the compressed encoding of %s is illegal", (_, bits) => {
  expect(decodeCompressed(bits).operation.kind).toBe("illegal");
});
