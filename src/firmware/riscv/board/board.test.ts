import { describe, expect, test } from "vitest";
import { coreSegmentProblems, coreSegments, elfWorkload } from "../../../design/schema/elfWorkload";
import { Time } from "../../../kernel/time";
import { bareBoard, EXIT, INTERPRETED, outcomeOf, runBoard, TRANSLATED } from "../../../testing/bareBoard";
import { assemble, hasCompiler } from "../../../testing/riscvTools";
import { readElf } from "../elf/program";

const workload = (keys) => elfWorkload.parse({ type: "elf", file: "app.elf", ...keys });
const flash = { name: "flash", base: "0x30000000", size: "1 KiB", access: "rx" };

test("the core's segments are its devices, 16 MiB of RAM and the further memory", () => {
  const segments = coreSegments(workload({ segments: [flash] }));
  expect(segments.map(({ name }) => name)).toEqual(["finisher", "clint", "uart", "control", "ram", "flash"]);
  expect(segments[4]).toMatchObject({ base: 0x80000000, size: 0x1000000, access: "rwx" });
  expect([...coreSegmentProblems([], workload({ segments: [flash] }), [])]).toEqual([]);
});

test.each([
  [{ ram_size: 1000 }, "ram_size", "multiple of 256"],
  [{ segments: [{ ...flash, base: "0x80000100" }] }, "segments.0.base", 'overlaps "ram"'],
  [{ segments: [{ ...flash, base: "0x20000000" }] }, "segments.0.base", 'overlaps "light"'],
  [{ segments: [{ ...flash, base: "0xffffff00" }] }, "segments.0.size", "past the 32-bit"],
  [{ segments: [{ ...flash, name: "uart" }] }, "segments.0.name", "already has"],
  [{ segments: [{ ...flash, size: "256 MiB" }] }, "segments", "add up to 256 MiB"],
])("the memory %j is an error at %s", (keys, path, message) => {
  const problems = [...coreSegmentProblems([], workload(keys), [{ name: "light", base: 0x20000000, size: 4 }])];
  expect(problems.map((problem) => [problem.path.join("."), problem.message])).toEqual([
    [path, expect.stringContaining(message)],
  ]);
});

describe.skipIf(!hasCompiler).each([
  ["interpreted", INTERPRETED],
  ["translated", TRANSLATED],
])("%s", (_, hotAfter) => {
  const boardFor = (source, keys = {}, flags = []) => bareBoard(assemble(source, flags), hotAfter, keys);
  const registersAfter = (source, keys = {}) => {
    const board = boardFor(`${source}\n${EXIT}`, keys);
    expect(runBoard(board)).toEqual({ reason: "exit", code: 0 });
    return [...board.hart.x.subarray(10, 14)];
  };

  test("each instruction costs the cycles of its class, and the counters show it", () => {
    const source =
      "mul t0, t0, t0; div t0, t0, t0; bnez zero, 1f; beqz zero, 1f; 1: csrr a0, mcycle; csrr a1, minstret";
    expect(registersAfter(source)).toEqual([4, 5, 0, 0]);
    expect(registersAfter(source, { costs: { multiply: 3, divide: 30, branch: 2, jump: 100 } })).toEqual([
      135, 5, 0, 0,
    ]);
  });

  test("a written counter goes on from that value and carries into its high half", () => {
    const source =
      "li t0, -1; csrw minstret, t0; csrr a0, minstret; csrr a1, minstreth; csrw mcycle, t0; nop; rdcycle a2; rdcycleh a3";
    expect(registersAfter(source)).toEqual([-1, 1, 0, 1]);
  });

  test("mtime ticks every five cycles at 50 MHz, and can be set", () => {
    const source =
      ".rept 50; nop; .endr; rdtime a0; li t0, 0x0200bff8; li t1, 7; sw t1, 4(t0); lw a1, 4(t0); lw a2, (t0)";
    expect(registersAfter(source)).toEqual([10, 7, 11, 0]);
  });

  test("years of spinning end as a fault before cycles are miscounted", () => {
    const board = boardFor("j .");
    board.hart.cycles = 2 ** 53 - 2 ** 33;
    expect(runBoard(board, Infinity).message).toContain("more cycles than can be counted (pc 0x80000000 in _start)");
  });

  test("a vectored timer interrupt comes at the very cycle", () => {
    const source = `la t0, table + 1; csrw mtvec, t0; li t0, 0x02004000; li t1, 200000; sw t1, (t0)
      li t0, 0x80; csrw mie, t0; csrsi mstatus, 8; j .
      .balign 64; table: .skip 4 * 7; csrr a0, mcycle; csrr a1, mcause`;
    expect(registersAfter(source)).toEqual([1_000_000, 0x80000007 | 0, 0, 0]);
  });

  test.each([
    ["lw a0, 16(zero)", "tried to read at 0x00000010, where nothing takes that access (pc 0x80000000 in _start)"],
    ["li t0, 0x30000000; lw a0, (t0); sw a0, (t0)", 'write at 0x30000000, but "flash" is not writable (pc 0x80000008'],
    ["li t0, 0x80fffffe; sw a0, (t0)", 'write at 0x80FFFFFE, across the end of "ram"'],
    [
      "li t0, 0x40000000; jalr t0; nop",
      'execute at 0x40000000, but "data" is not executable (pc 0x40000000, return address _start+0x6)',
    ],
    ["li t0, 0x80001002; amoadd.w a0, a0, (t0)", "misaligned address 0x80001002"],
    ["li t0, 0x30000000; amoadd.w a0, a0, (t0)", '"flash" is not writable'],
    ["j work; .globl work; work: .word -1", "illegal instruction 0xFFFFFFFF (pc 0x80000002 in work)"],
    ["la t0, 1f; csrw mtvec, t0; ecall; 1: .half 0", "illegal instruction 0x0000 (pc 0x80000010"],
    ["li t0, 0x80; csrw mie, t0; csrsi mstatus, 8; nop", "took a timer interrupt"],
    ["ebreak", "met an EBREAK"],
  ])("with no handler, `%s` is a fault that names the place", (source, message) => {
    const segments = [flash, { name: "data", base: "0x40000000", size: 256, access: "rw" }];
    expect(runBoard(boardFor(source, { segments }))).toEqual({
      reason: "fault",
      message: expect.stringContaining(message),
    });
  });

  test.each([
    [1, 0],
    [(5 << 1) | 1, 5],
  ])("a test suite's start-up runs, and writing %i to tohost exits with %i", (result, code) => {
    const guarded = [
      "csrwi 0x744, 8",
      "csrwi satp, 0",
      "csrw pmpaddr0, t0; csrwi pmpcfg0, 31",
      "csrwi medeleg, 0; csrwi mideleg, 0",
    ];
    const source = `csrr a0, mhartid; bnez a0, .
      ${guarded.map((attempt) => `la t0, 1f; csrw mtvec, t0; ${attempt}; 1:`).join("\n")}
      la t0, 2f; csrw mtvec, t0; csrwi mstatus, 0; la t0, 1f; csrw mepc, t0; mret
      1: li gp, ${result}; ecall
      2: sw zero, tohost + 4, t5; sw gp, tohost, t5; j .
      .data; .globl tohost; tohost: .dword 0`;
    expect(runBoard(boardFor(source, {}, ["-march=rv32g"]))).toEqual({ reason: "exit", code });
  });

  test("semihosting opens no file and runs no command", () => {
    const call = (operation, to) =>
      `li a0, ${operation}; la a1, block; slli x0, x0, 31; ebreak; srai x0, x0, 7; mv ${to}, a0`;
    const source = `.option norvc; ${call(0x01, "a2")}; ${call(0x12, "a3")}; .data; block: .word name, 0, 7; name: .asciz "app.elf"; .text`;
    expect(registersAfter(source).slice(2)).toEqual([-1, -1]);
  });

  test("the UART prints lines, but not its divisor", () => {
    const put = (offset, ...bytes) => bytes.map((byte) => `li t1, ${byte}; sb t1, ${offset}(t0)`).join("\n");
    const source = [
      "li t0, 0x10000000",
      put(3, 0x80),
      put(0, 65),
      put(3, 3),
      "lbu t1, 5(t0); sb t1, (t0)",
      put(0, 0xc2, 0xb5, 13, 10, 66),
      EXIT,
    ];
    expect(outcomeOf(boardFor(source.join("\n"))).lines).toEqual(["`µ", "B"]);
  });

  test("a reset brings back the data and the code of the image", () => {
    const board = boardFor(`.option norvc; lw a0, count
      li t1, 9; sw t1, count, t0; li t2, 2
      1: addi a1, a1, 1; li t1, 0x00a58593; sw t1, 1b, t0; addi t2, t2, -1; bnez t2, 1b
      ${EXIT}; .data; count: .word 5`);
    for (let life = 0; life < 2; life++) {
      runBoard(board);
      expect([...board.hart.x.subarray(10, 12)]).toEqual([5, 1 + 10]);
      board.reset(new Time(1));
    }
  });
});

test.skipIf(!hasCompiler)("runs share the image, and each copies only the page that it writes", () => {
  const elf = assemble(
    `la t0, table; lw a0, 1024(t0); lw a1, (t0); sw zero, (t0); ${EXIT}; .data; .balign 256; table: .fill 1000, 4, 7`,
  );
  const program = readElf(elf, "app.elf");
  for (const board of [bareBoard(program), bareBoard(program)]) {
    runBoard(board);
    expect([board.hart.x[10], board.hart.x[11], board.memory.copiedPages.size]).toEqual([7, 7, 1]);
  }
});
