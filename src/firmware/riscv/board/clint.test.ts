import { expect, test } from "vitest";
import { Time } from "../../../kernel/time";
import { Clint } from "./clint";

const TICKS = 10_000_000n;

test.each([
  [0n, 12_345_678n],
  [0n, 2n ** 32n + 1n],
  [0n, 900n * 31_557_600n * TICKS + 9_999_999n],
  [2n ** 60n + 7n, 2n ** 60n + 2n ** 33n],
  [2n ** 40n, 5n],
])("with mtime set to %s at 3 s, mtimecmp %s is due at its exact tick", (mtime, compare) => {
  const clint = new Clint(() => Time.of(3));
  for (const [register, value] of [
    [0xbff8, mtime],
    [0x4000, compare],
  ]) {
    clint.access(register, 4, Number(BigInt.asIntN(32, value)));
    clint.access(register + 4, 4, Number(value >> 32n));
  }
  const ticks = compare < mtime ? 0n : 3n * TICKS + compare - mtime;
  expect(clint.deadline).toMatchObject({ seconds: Number(ticks / TICKS), picos: Number(ticks % TICKS) * 100_000 });
});
