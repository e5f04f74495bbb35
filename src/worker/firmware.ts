import type { Place } from "../design/problems";
import type { CoreView } from "../firmware/riscv/inspect";
import type { FunctionCost } from "../firmware/riscv/profile";
import type { ConsoleLine } from "../simulation/console";
import { segmentGraph, type CodeSegment } from "../simulation/segmentGraph";
import type { Simulation } from "../simulation/simulation";

/** What scripts and programs have done up to the time that a run has reached. */
export interface FirmwareReport {
  /** The latest lines. */
  console: ConsoleLine[];
  printedCount: number;
  fault?: { place: Place; message: string };
  segments: CodeSegment[];
  cpus: { core: string; functions: FunctionCost[]; view: CoreView }[];
}

const SHOWN_LINES = 1000;

export function firmwareReport(simulation: Simulation): FirmwareReport {
  const { programs, end } = simulation;
  return {
    console: programs.console.lines().slice(-SHOWN_LINES),
    printedCount: programs.console.printedCount,
    fault: end?.place && { place: end.place, message: end.message },
    segments: segmentGraph(simulation),
    cpus: [...programs.cpus].map(([core, cpu]) => ({ core, functions: cpu.functionCosts(), view: cpu.inspect() })),
  };
}
