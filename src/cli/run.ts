import { mkdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { textAt } from "../design/json";
import { InputError } from "../design/problems";
import { quantity } from "../design/schema/fields";
import { messyTraces } from "../simulation/messyTraces";
import type { Plan } from "../simulation/prepare";
import { Simulation } from "../simulation/simulation";
import { summarise } from "../simulation/summary";
import { streamTrace, traceFormatOf, type TraceRequest } from "../simulation/traceStream";
import { DesignInput, fileError, type DesignOptions } from "./input";
import { OutputFile } from "./outputFile";
import { formatReport } from "./report";
import { ProgressBar, listProblems } from "./terminal";

export interface RunOptions extends DesignOptions {
  json?: boolean;
  trace?: string;
  traces?: string;
  signals?: string;
  every?: string;
  from?: string;
  to?: string;
}

interface TraceJob {
  path: string;
  request: TraceRequest;
}

const SLICE_INSTANTS = 20_000;

function secondsOf(options: RunOptions, flag: "every" | "from" | "to"): number | undefined {
  if (options[flag] === undefined) return undefined;
  const { data, error } = quantity("time", { positive: flag !== "from" }).safeParse(options[flag]);
  if (error) throw InputError.of(error.issues[0]!.message, { file: `--${flag}` });
  return data;
}

function flaggedTrace(options: RunOptions): TraceJob[] {
  if (options.trace === undefined) {
    if ((options.signals ?? options.every ?? options.from ?? options.to) !== undefined)
      process.stderr.write("warning: --signals, --every, --from and --to have no effect without --trace FILE.\n");
    return [];
  }
  const request: TraceRequest = {
    format: traceFormatOf(options.trace),
    signals: options.signals?.split(",").map((signal) => signal.trim()),
    everySeconds: secondsOf(options, "every"),
    fromSeconds: secondsOf(options, "from"),
    toSeconds: secondsOf(options, "to"),
  };
  return [{ path: options.trace, request }];
}

function tracesOfDesign(input: DesignInput, plan: Plan, folder: string | undefined): TraceJob[] {
  if (folder === undefined) return [];
  let wanted;
  try {
    wanted = messyTraces(input.design, plan);
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(input.locate([...cause.problems])) : cause;
  }
  process.stderr.write(listProblems(input.locate(wanted.warnings)));
  return wanted.files.map(({ fileName, request }) => {
    const path = join(folder, fileName);
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch (cause) {
      throw fileError(cause, dirname(path));
    }
    return { path, request };
  });
}

function* restOf(simulation: Simulation): Generator<number, void> {
  while (!simulation.end) {
    simulation.advance(SLICE_INSTANTS);
    yield simulation.now.toSeconds();
  }
}

/** Runs the plan to its end. The files appear only once all of them are whole. */
async function simulate(plan: Plan, jobs: readonly TraceJob[]): Promise<Simulation> {
  const simulation = new Simulation(plan);
  const traces = jobs.map(({ path, request }, index) => {
    // A trace drives its run, so each further one has a run of its own.
    const slices = streamTrace(index === 0 ? simulation : new Simulation(plan), request, (text) => file.write(text));
    const file: OutputFile = new OutputFile(path);
    return { slices, file };
  });

  const progress = new ProgressBar(plan.settings.duration);
  for (const slices of [...traces.map((trace) => trace.slices), restOf(simulation)]) {
    for (const seconds of slices) {
      progress.update(seconds);
      // Lets Ctrl-C through.
      await setImmediate();
    }
  }
  progress.clear();
  for (const { file } of traces) file.commit();
  return simulation;
}

/** Returns the exit status. */
export async function run(file: string, options: RunOptions): Promise<number> {
  const input = new DesignInput(file, options);
  const plan = input.plan();
  const jobs = [...flaggedTrace(options), ...tracesOfDesign(input, plan, options.traces)];
  const clash = jobs.find(({ path }, index) => index > 0 && resolve(path) === resolve(jobs[0]!.path));
  if (clash) throw InputError.of("Both --trace and --traces would write this file.", { file: clash.path });
  const simulation = await simulate(plan, jobs);

  const summary = summarise(simulation);
  const title = textAt(input.design, ["name"]) ?? file;
  process.stdout.write(options.json ? `${JSON.stringify(summary, null, 2)}\n` : formatReport(title, summary, plan));
  const isFault = summary.end.reason === "fault";
  if (isFault) process.stderr.write(`fault: ${summary.end.message}\n`);
  return isFault || summary.checks.some((check) => !check.passed) ? 1 : 0;
}
