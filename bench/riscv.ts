import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ElfRig } from "../src/testing/elfRig";
import { buildWithKit, FIRMWARE, hasCompiler, hasQemu, qemuCommand, testProgram } from "../src/testing/riscvTools";
import { inFolder } from "../src/testing/tools";
import { runToDuration } from "./command";
import type { Figure } from "./figure";

const TARGET_TIMES_QEMU = 10;
const TARGET_DAY_SECONDS = 1;

/** CPU time counts the engine's compiler threads too, and is steadier than wall time on a busy machine. */
function timed(start: () => ElfRig): { rig: ElfRig; seconds: number } {
  const before = process.cpuUsage();
  const rig = start().run();
  const { user, system } = process.cpuUsage(before);
  return { rig, seconds: (user + system) / 1e6 };
}

function timedOnQemu(elf: Uint8Array): { output: string; seconds: number } {
  return inFolder({ "app.elf": elf }, (cwd) => {
    const script = 'TIMEFORMAT="%U %S"; time "$@" 2>&1';
    const { stdout, stderr } = spawnSync("bash", ["-c", script, "bash", ...qemuCommand("app.elf")], {
      cwd,
      encoding: "utf8",
    });
    const [user = NaN, system = NaN] = stderr.replaceAll(",", ".").split(" ").map(Number);
    return { output: stdout.trim(), seconds: user + system };
  });
}

function besideQemu(name: string, flags: string, optimisation = "-O2"): Figure[] {
  const build = (more: string): Uint8Array =>
    buildWithKit(testProgram("algorithms.c"), [`OPT=${optimisation}`, `CFLAGS=${more}`]);
  const elf = build(flags);
  const qemu = timedOnQemu(elf);
  const qemuSeconds = qemu.seconds - timedOnQemu(build("-DROUNDS=0")).seconds;
  const { rig, seconds } = timed(() => new ElfRig([{ elf }]));
  if (rig.lines.join("\n") !== qemu.output) throw new Error(`${name} printed other results than on QEMU.`);
  return [
    { name: `RISC-V, ${name}`, value: rig.runner.instructions / seconds / 1e6, unit: "MIPS" },
    {
      name: `RISC-V, ${name}, time against QEMU`,
      value: seconds / qemuSeconds,
      unit: "times",
      atMost: TARGET_TIMES_QEMU,
    },
  ];
}

function sleepingDay(): Figure {
  const { seconds } = runToDuration(join(FIRMWARE, "examples/interrupts.json"), { flags: ["--duration", "1 d"] });
  return { name: "RISC-V, a day of measuring each second", value: seconds, unit: "s", atMost: TARGET_DAY_SECONDS };
}

/**
 * Runs the same ELF files in a simulation and on QEMU, whose start-up time is taken off.
 * Without the compiler or QEMU, only the sleeping day is measured.
 */
export function measureRiscv(): Figure[] {
  if (!hasCompiler || !hasQemu) {
    console.log("Skipped: RISC-V against QEMU, which needs the RISC-V compiler and QEMU.");
    return [sleepingDay()];
  }
  return [
    ...besideQemu("integer mix, -O2", "-DROUNDS=1500"),
    ...besideQemu("integer mix, -O0", "-DROUNDS=500", "-O0"),
    sleepingDay(),
  ];
}
