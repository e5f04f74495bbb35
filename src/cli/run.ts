import { setImmediate } from "node:timers/promises";
import { textAt } from "../design/json";
import { InputError } from "../design/problems";
import { quantity } from "../design/schema/fields";
import { CsvTrace } from "../formats/traces/csv";
import { Time } from "../kernel/time";
import { defaultSignals, probe } from "../simulation/probes";
import { Simulation } from "../simulation/simulation";
import { summarise } from "../simulation/summary";
import { TraceRows } from "../simulation/traceRows";
import { DesignInput, type DesignOptions } from "./input";
import { OutputFile } from "./outputFile";
import { formatReport } from "./report";
import { ProgressBar } from "./terminal";

export interface RunOptions extends DesignOptions {
  json?: boolean;
  trace?: string;
  signals?: string;
  every?: string;
}

const SLICE_INSTANTS = 20_000;

function readEvery(text: string): Time {
  const { data, error } = quantity("time", { positive: true }).safeParse(text);
  if (error) throw InputError.of(error.issues[0]!.message, { file: "--every" });
  return Time.of(data);
}

function startTrace(simulation: Simulation, path: string, options: RunOptions): { rows: TraceRows; file: OutputFile } {
  if (/\.(vcd|log)$/i.test(path))
    throw InputError.of("This version of Milliwatt writes traces as .csv only.", { file: path });
  const signals = options.signals?.split(",").map((signal) => signal.trim()) ?? defaultSignals(simulation.plan.specs);
  const probes = signals.map((signal) => probe(simulation, signal));
  const every = options.every === undefined ? undefined : readEvery(options.every);
  const csv = new CsvTrace(probes);
  const file = new OutputFile(path);
  file.write(csv.header);
  return { file, rows: new TraceRows(simulation, probes, (time, values) => file.write(csv.row(time, values)), every) };
}

/** Returns the exit status. */
export async function run(file: string, options: RunOptions): Promise<number> {
  const input = new DesignInput(file, options);
  const plan = input.plan();
  const simulation = new Simulation(plan);
  const trace = options.trace === undefined ? undefined : startTrace(simulation, options.trace, options);
  if (!trace && (options.signals ?? options.every) !== undefined) {
    process.stderr.write("warning: --signals and --every have no effect without --trace FILE.\n");
  }

  const progress = new ProgressBar(plan.settings.duration);
  do {
    (trace?.rows ?? simulation).advance(SLICE_INSTANTS);
    progress.update(simulation.now.toSeconds());
    // Lets Ctrl-C through.
    await setImmediate();
  } while (!simulation.end);
  progress.clear();
  trace?.file.commit();

  const summary = summarise(simulation);
  const title = textAt(input.design, ["name"]) ?? file;
  process.stdout.write(options.json ? `${JSON.stringify(summary, null, 2)}\n` : formatReport(title, summary, plan));
  const isFault = summary.end.reason === "fault";
  if (isFault) process.stderr.write(`fault: ${summary.end.message}\n`);
  return isFault || summary.checks.some((check) => !check.passed) ? 1 : 0;
}
