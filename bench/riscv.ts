import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ElfRig } from "../src/testing/elfRig";
import { buildWithKit, FIRMWARE, hasCompiler, hasQemu, qemuCommand, testProgram } from "../src/testing/riscvTools";
import { inFolder } from "../src/testing/tools";

const TARGET_TIMES_QEMU = 10;
const TARGET_DAY_SECONDS = 1;
const KERNELS = ["CRC", "Sieve", "Matrix product", "qsort", "Recursive calls", "Bytecode switch"];

export const RISCV_COLUMNS = [
  "Program",
  "Million instructions",
  "CPU seconds",
  "MIPS",
  "QEMU seconds",
  "Times QEMU",
  "Target",
];

export interface RiscvRow {
  /** Under `RISCV_COLUMNS`. */
  cells: string[];
  isMet: boolean;
}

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

function row(name: string, rig: ElfRig, seconds: number, isMet: boolean, qemuSeconds?: number): RiscvRow {
  const millions = rig.runner.instructions / 1e6;
  const beside = qemuSeconds === undefined ? ["", ""] : [qemuSeconds.toFixed(2), (seconds / qemuSeconds).toFixed(1)];
  const cells = [
    name,
    millions.toFixed(1),
    seconds.toFixed(2),
    (millions / seconds).toFixed(0),
    ...beside,
    isMet ? "met" : "MISSED",
  ];
  return { cells, isMet };
}

function besideQemu(name: string, flags: string, optimisation = "-O2"): RiscvRow {
  const build = (more: string): Uint8Array =>
    buildWithKit(testProgram("algorithms.c"), [`OPT=${optimisation}`, `CFLAGS=${more}`]);
  const elf = build(flags);
  const qemu = timedOnQemu(elf);
  const qemuSeconds = qemu.seconds - timedOnQemu(build("-DROUNDS=0")).seconds;
  const { rig, seconds } = timed(() => new ElfRig([{ elf }]));
  if (rig.lines.join("\n") !== qemu.output) throw new Error(`${name} printed other results than on QEMU.`);
  return row(name, rig, seconds, seconds <= TARGET_TIMES_QEMU * qemuSeconds, qemuSeconds);
}

function sleepingDay(): RiscvRow {
  const example = join(FIRMWARE, "examples/interrupts");
  const { mcu, barometer } = JSON.parse(readFileSync(`${example}.json`, "utf8")).parts;
  const core = { elf: readFileSync(`${example}.elf`), frequency: mcu.frequency };
  const { rig, seconds } = timed(() => new ElfRig([core], { barometer }, 86_400));
  return row("A day, measuring each second", rig, seconds, seconds <= TARGET_DAY_SECONDS);
}

/**
 * Runs the same ELF files in a simulation and on QEMU, whose start-up time is taken off.
 * Without the compiler or QEMU, only the sleeping day is measured.
 */
export function measureRiscv(eachKernel = false): RiscvRow[] {
  if (!hasCompiler || !hasQemu) return [sleepingDay()];
  return [
    besideQemu("Integer mix, -O2", "-DROUNDS=1500"),
    besideQemu("Integer mix, -O0", "-DROUNDS=500", "-O0"),
    ...(eachKernel ? KERNELS.map((name, index) => besideQemu(name, `-DROUNDS=4000 -DONLY=${index}`)) : []),
    sleepingDay(),
  ];
}
