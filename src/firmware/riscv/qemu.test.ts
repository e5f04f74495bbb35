import { describe, expect, test } from "vitest";
import { bareBoard, INTERPRETED, outcomeOf, TRANSLATED } from "../../testing/bareBoard";
import { ElfRig } from "../../testing/elfRig";
import { randomProgram } from "../../testing/randomProgram";
import {
  assemble,
  buildWithKit,
  compile,
  hasCompiler,
  hasQemu,
  runOnQemu,
  testProgram,
} from "../../testing/riscvTools";

/** Through the interpreter alone, with everything translated, and as a user runs it. */
function expectSameAsQemu(elf: Uint8Array) {
  const expected = runOnQemu(elf);
  expect(outcomeOf(bareBoard(elf, INTERPRETED))).toEqual(expected);
  expect(outcomeOf(bareBoard(elf, TRANSLATED))).toEqual(expected);
  const { lines, exitCode } = new ElfRig([{ elf }]).run();
  expect({ lines, exitCode }).toEqual(expected);
  return expected;
}

describe.skipIf(!hasCompiler || !hasQemu)("beside QEMU", () => {
  test.each(Array.from({ length: 16 }, (_, index) => index + 1))(
    "random instructions of seed %i leave the same registers and memory",
    (seed) => {
      expect(expectSameAsQemu(assemble(randomProgram(seed))).lines).toHaveLength(256 + 32);
    },
  );

  const programs = {
    "algorithms.c": /^bytecode/,
    "library.c": /^no newline/,
    "traps.c": /^1 1$/,
    "cluster.c": /^waited 1$/,
  };
  test.each(Object.keys(programs).flatMap((name) => ["-O0", "-O2", "-Os"].map((level) => [name, level])))(
    "%s at %s prints the same and exits with the same code",
    (name, level) => {
      const { lines } = expectSameAsQemu(buildWithKit(testProgram(name), [`OPT=${level}`]));
      expect(lines.at(-1)).toMatch(programs[name]);
    },
  );

  test.each(["hosted", "semihost"])(
    "a program with picolibc's own %s start-up code and linker script runs the same",
    (crt0) => {
      const layout = "-Wl,--defsym=__flash=0x80000000,--defsym=__ram=0x80200000,--defsym=__ram_size=0x100000";
      const flags = ["-O2", "--specs=picolibc.specs", "--oslib=semihost", `--crt0=${crt0}`, layout, "-lm"];
      expect(expectSameAsQemu(compile("app.c", testProgram("library.c"), flags)).exitCode).toBe(42);
    },
  );
});
