import { afterEach, describe, expect, test, vi } from "vitest";
import { bareBoard, EXIT, INTERPRETED, runBoard, TRANSLATED } from "../../../testing/bareBoard";
import { ElfRig } from "../../../testing/elfRig";
import { randomProgram } from "../../../testing/randomProgram";
import { assemble, buildWithKit, hasCompiler, testProgram } from "../../../testing/riscvTools";

const costs = { alu: 1, multiply: 3, divide: 17, load: 2, store: 2, branch: 2, jump: 5, atomic: 7, system: 4 };

/** The whole state after every `stride` cycles, with the cycles and instructions of each function so far. */
function history(board, stride) {
  const { hart } = board;
  const states = [];
  const byFunction = {};
  const addTally = () => {
    for (let position = 0; position < hart.tally.length; position++) {
      const owner = hart.tally.ownerAt(position);
      const [cycles, instructions] = byFunction[owner] ?? [0, 0];
      byFunction[owner] = [cycles + hart.tally.cyclesOf(owner), instructions + hart.tally.instructionsOf(owner)];
    }
  };
  for (let until = stride, stop; !stop; until += stride) {
    stop = runBoard(board, until, addTally);
    states.push(JSON.stringify([hart.cycles, hart.retired, hart.pc, hart.csrs.mepc, [...hart.x], byFunction, stop]));
  }
  return { states, lines: board.console.lines };
}

function expectSameHistory(elf, hotAfter, stride, keys = { costs }) {
  const fast = bareBoard(elf, hotAfter, keys);
  expect(history(fast, stride)).toEqual(history(bareBoard(elf, INTERPRETED, keys), stride));
  expect(fast.executor.translator.compiled).toBeGreaterThan(0);
  return fast;
}

describe.skipIf(!hasCompiler)("translated code", () => {
  afterEach(() => vi.restoreAllMocks());

  test.each(Array.from({ length: 12 }, (_, index) => index + 101))(
    "keeps step with the interpreter on random instructions of seed %i",
    (seed) => {
      const cheapJumps = { ...costs, jump: 1, branch: 3 };
      expectSameHistory(assemble(randomProgram(seed)), seed % 4, 37 * (seed - 100), {
        costs: [{}, costs, cheapJumps][seed % 3],
      });
    },
  );

  test.each(["algorithms.c", "traps.c"])("books the same cycles on the same functions of %s", (name) => {
    expectSameHistory(buildWithKit(testProgram(name), ["OPT=-O2"]), 20, 20_011);
  });

  test("is interrupted by the timer at the same instructions", () => {
    const elf = assemble(`
      la t0, handler; csrw mtvec, t0
      li s0, 0x02004000; li s1, 100; sw s1, (s0)
      li t0, 0x80; csrw mie, t0; csrsi mstatus, 8
      li a2, 200
      1: addi a0, a0, 3; mul a1, a0, a0; andi a3, a1, 4; beqz a3, 2f; divu a3, a1, a0
      2: bnez a2, 1b
      ${EXIT}
      .balign 4
      handler: csrr t1, mepc; add s2, s2, t1; add s2, s2, a0
      addi s1, s1, 61; sw s1, (s0); addi a2, a2, -1; mret`);
    // The last of 200 interrupts comes at tick 100 + 199 · 61, and a tick is five cycles.
    expect(expectSameHistory(elf, TRANSLATED, 10_000).hart.cycles).toBeGreaterThan(5 * 12_239);
  });

  test("sees a store to a later instruction of its own block, without FENCE.I", () => {
    const elf = assemble(`
      .option norvc
      la t0, 2f; la t1, scratch; li t2, 1000; li t3, 0x00250513 # addi a0, a0, 2
      1: sw t3, (t1)
      2: addi a0, a0, 1
      addi t2, t2, -1
      li t4, 400; bne t2, t4, 3f; mv t1, t0
      3: bnez t2, 1b
      ${EXIT}
      .data; scratch: .word 0`);
    expect(expectSameHistory(elf, 5, 1e6).hart.x[10]).toBe(600 * 1 + 400 * 2);
  });

  test("sees a store to the second half of an instruction that crosses into a page of data", () => {
    const elf = assemble(`
      li s0, 5; la s1, split + 2; li s2, 0x0005 # jalr zero, 0(a0)
      1: sh s2, (s1); la a0, 2f; j split
      2: .option norvc; addi a1, a1, 1; addi a1, a1, 10; .option rvc
      xori s2, s2, 0x40; addi s0, s0, -1; bnez s0, 1b
      ${EXIT}
      .balign 256; .skip 254
      split: .word 0x00050067`);
    expect(expectSameHistory(elf, TRANSLATED, 1e6).hart.x[11]).toBe(3 * 11 + 2 * 10);
  });

  test("stays right when there is more of it than the table holds", () => {
    const elf = assemble(`li s0, 2; 1: ${"addi a0, a0, 1; la t0, 2f; jr t0; 2:\n".repeat(4200)}
      addi s0, s0, -1; beqz s0, 3f; j 1b; 3: ${EXIT}`);
    expect(expectSameHistory(elf, TRANSLATED, 1e6).hart.x[10]).toBe(8400);
  });

  test("gives way to the interpreter, with one warning, where WebAssembly is blocked", () => {
    vi.spyOn(WebAssembly, "Module").mockImplementation(function () {
      throw new WebAssembly.CompileError("Refused by the content security policy");
    });
    const { runner, exitCode, simulation } = new ElfRig([
      { elf: assemble(`li a0, 5000; 1: addi a0, a0, -1; bnez a0, 1b; ${EXIT}`) },
    ]).run();
    expect([exitCode, runner.instructions, simulation.programs.warnings.length]).toEqual([0, 2 + 10_000 + 4, 1]);
  });
});
