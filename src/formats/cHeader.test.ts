import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { milliwatt } from "../testing/cli";
import { designOf } from "../testing/simulate";
import { has, inFolder } from "../testing/tools";

const sensor = (keys) => ({ kind: "sensor", bus: "io", register_memory: 16, ...keys });

const design = designOf(
  {
    io: { kind: "functional_bus", base: "0x80000000" },
    imu: sensor({
      registers: [
        {
          name: "ctrl 1",
          offset: 4,
          size: 4,
          description: "*/ #error \\\n??/",
          fields: [{ name: "rate", bit: 28, width: 4 }],
        },
        { name: "wide", offset: 8, size: 8, fields: [{ name: "top", bit: 63 }] },
        { name: "fifo[0]", offset: 0, size: 3 },
      ],
    }),
    IMU: sensor({ offset: "0x100" }),
    _1: sensor(),
    gate: { kind: "switch" },
    GATE: { kind: "converter" },
    block: { kind: "diode" },
  },
  "1 s",
  { name: "*/ int x = /* \n#error" },
);

const PROGRAM = `#include <stdio.h>
#include "design.h"
#include "design.h"
int main(void) {
  printf("%x %x %x %x %x %llx %x %d", IMU_BASE, IMU_2_BASE, PART_1_BASE, IMU_CTRL_1_ADDR, IMU_CTRL_1_RATE_MASK,
    IMU_WIDE_TOP_MASK, IMU_FIFO_0_ADDR, (int)sizeof IMU_CTRL_1_REG);
  printf(" %s %s", GATE_LINK, GATE_2_LINK);
#ifdef BLOCK_LINK
#error A diode cannot be switched
#endif
  return 0;
}`;

test.skipIf(!has("gcc", ["gcc", "--version"]))(
  "map --header compiles whatever the names and texts, with the right values",
  () => {
    const printed = inFolder({ "design.json": JSON.stringify(design), "main.c": PROGRAM }, (cwd) => {
      writeFileSync(join(cwd, "design.h"), milliwatt(["map", "design.json", "--header"], cwd).stdout);
      execFileSync("gcc", ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c"], { cwd });
      return execFileSync(join(cwd, "a.out"), { encoding: "utf8" });
    });
    expect(printed).toBe("80000000 80000100 80000110 80000004 f0000000 8000000000000000 80000000 4 gate GATE");
  },
);
