import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../design/problems";
import { bareBoard, EXIT, runBoard } from "../../../testing/bareBoard";
import { assemble, compile, FIRMWARE, hasCompiler } from "../../../testing/riscvTools";
import { inspect } from "../inspect";
import { readElf } from "./program";

const example = () => new Uint8Array(readFileSync(`${FIRMWARE}/examples/two-sensors.elf`));
const FLAGS = "-march=rv32imac -mabi=ilp32";

function refusal(elf, keys = {}) {
  try {
    bareBoard(elf, undefined, keys);
  } catch (cause) {
    if (cause instanceof InputError) return cause.message;
    throw cause;
  }
}

test("the reader finds the entry and the functions", () => {
  const { entry, functions } = readElf(example(), "app.elf");
  const main = functions.ranges.find(({ name }) => name === "main");
  expect([entry, functions.labelOf(entry), functions.labelOf(main.start + 0x1c)]).toEqual([
    0x80000000,
    "_start",
    "main+0x1c",
  ]);
  expect(functions.labelOf(0x7ffffffe)).toBeUndefined();
});

test("a file that is cut short anywhere is refused by name, with the flags", () => {
  const elf = example();
  for (let length = 0; length < elf.length; length += 7) {
    expect(refusal(elf.subarray(0, length))).toMatch(/^app\.elf: (The file is (cut short|empty)).*-march=rv32imac/);
  }
});

test("a damaged file is refused, or runs without an exception", () => {
  const { length } = example();
  const place = fc.oneof(fc.nat(200), fc.integer({ min: length - 400, max: length - 1 }), fc.nat(length - 1));
  const damage = fc.array(fc.tuple(place, fc.oneof(fc.constantFrom(0, 0xff, 0x80), fc.nat(255))), {
    minLength: 1,
    maxLength: 12,
  });
  const outcomes = new Set();
  fc.assert(
    fc.property(damage, (changes) => {
      const elf = example();
      for (const [at, byte] of changes) elf[at] = byte;
      const message = refusal(elf);
      outcomes.add(message === undefined);
      if (message !== undefined) return;
      const board = bareBoard(elf);
      board.run(2000);
      expect(inspect(board, readElf(elf, "app.elf"), 4).registers[0].value).toBe(0);
    }),
    { numRuns: 400, seed: 1 },
  );
  expect(outcomes.size).toBe(2);
});

test("source text and programs for other machines are refused", () => {
  expect(refusal(new TextEncoder().encode("int main() {}"))).toContain("not an ELF file");
  expect(refusal(example().fill(40, 18, 19))).toContain(
    `is for Arm, not for RISC-V. Build it with riscv64-unknown-elf-gcc ${FLAGS}`,
  );
});

describe.skipIf(!hasCompiler)("built programs", () => {
  const BARE = ["-nostdlib", "-Wl,-Ttext=0x80000000"];
  const FLOATS = "volatile float x; void _start(void) { x *= x; }";

  test.each([
    ["is 64-bit", () => assemble("nop", ["-march=rv64imac", "-mabi=lp64"])],
    ["hardware floating point", () => assemble("nop", ["-march=rv32imafc", "-mabi=ilp32f"])],
    ["hardware floating point", () => compile("app.c", FLOATS, [...BARE, "-march=rv32imafc"])],
    [
      "the extensions zbb",
      () => compile("app.c", "int _start(int a) { return __builtin_clz(a); }", [...BARE, "-march=rv32imac_zbb"]),
    ],
    ["PULP extensions", () => assemble("nop", ["-march=rv32imc_xpulpv2p0"])],
    ["PULP extensions", () => assemble('nop; .section .Pulp_Chip.Info; .ascii "chip"')],
    ["an object file", () => assemble("nop", ["-c"])],
  ])("one is refused with the flags that would work: %s", (cause, build) => {
    const message = refusal(build());
    expect(message).toContain(cause);
    expect(message).toContain(FLAGS);
  });

  test("one that is built for rv32g runs, and its first float instruction faults with the flags", () => {
    expect(runBoard(bareBoard(assemble(EXIT, ["-march=rv32g"])))).toEqual({ reason: "exit", code: 0 });
    expect(runBoard(bareBoard(assemble("fadd.s f0, f1, f2", ["-march=rv32g"]))).message).toContain(FLAGS);
  });

  test("one that is linked outside RAM is refused until there is memory for it", () => {
    const elf = assemble(EXIT, ["-Wl,-Ttext=0x1c000000"]);
    expect(refusal(elf)).toMatch(/needs 0x1C000000–.*"ram" \(0x80000000–0x80FFFFFF\).*--defsym=__flash=0x80000000/);
    const l2 = { name: "l2", base: "0x1c000000", size: "64 KiB" };
    expect(refusal(elf, { segments: [{ ...l2, access: "rw" }] })).toContain(
      "starts at 0x1C000000, where no code can run",
    );
    expect(runBoard(bareBoard(elf, undefined, { segments: [l2] })).reason).toBe("exit");
  });

  test("one that is too large is told how much RAM it needs", () => {
    const elf = assemble("nop; .bss; .skip 100000");
    const [, needed] = /Raise "ram_size" to at least (\d+ KiB)/.exec(refusal(elf, { ram_size: "64 KiB" }));
    expect(refusal(elf, { ram_size: needed })).toBeUndefined();
  });
});
