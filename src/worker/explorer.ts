import { Time } from "../kernel/time";
import type { StepObserver } from "../power/observer";
import type { Plan } from "../simulation/plan";
import { probe } from "../simulation/probes";
import { Recorder, type Recording } from "../simulation/recorder";
import { Simulation } from "../simulation/simulation";
import type { TraceRequest } from "../simulation/traceStream";
import { FRAME_MS, Latest, reach } from "./frames";
import { Tape } from "./tape";
import { watchTransactions, type Transaction } from "./transactions";

function both(first: StepObserver, second: StepObserver): StepObserver {
  return {
    stepStarts: (seconds) => [first, second].forEach((each) => each.stepStarts(seconds)),
    stepEnds: (seconds) => [first, second].forEach((each) => each.stepEnds(seconds)),
  };
}

/** Looks into a run by simulating it again, which gives the same every time. A newer question ends the one before. */
export class Explorer {
  private tape?: Tape;
  private readonly questions = {
    view: new Latest(),
    span: new Latest(),
    transactions: new Latest(),
    trace: new Latest(),
  };

  constructor(private readonly plan: Plan) {}

  close(): void {
    for (const latest of Object.values(this.questions)) latest.claim();
  }

  async record(
    purpose: "view" | "span",
    fromSeconds: number,
    toSeconds: number,
    signals: string[],
  ): Promise<Recording | undefined> {
    const isWanted = this.questions[purpose].claim();
    if (this.tape?.covers(fromSeconds, toSeconds, signals)) return this.tape.play(fromSeconds, toSeconds);
    const simulation = new Simulation(this.plan);
    const probes = signals.map((signal) => probe(simulation, signal));
    // The tape takes in the neighbouring windows too, where the next pan or zoom is likely to go.
    const margin = 2 * (toSeconds - fromSeconds);
    await reach(simulation, Time.of(Math.max(0, fromSeconds - margin)), isWanted);
    const tape = new Tape(probes, simulation.now.toSeconds());
    simulation.observe(tape);
    await reach(simulation, Time.of(fromSeconds), isWanted);
    const recorder = new Recorder(probes, toSeconds - fromSeconds, fromSeconds);
    simulation.observe(both(tape, recorder));
    await reach(simulation, Time.of(toSeconds), isWanted);
    simulation.observe(tape);
    await reach(simulation, Time.of(toSeconds + margin), () => isWanted() && !tape.isFull);
    if (!isWanted()) return undefined;
    if (purpose === "view") this.tape = tape;
    return recorder.snapshot();
  }

  /** A trace file. `report` hears the simulated seconds, and stops the work by answering false. */
  async trace(
    request: TraceRequest,
    report: (seconds: number) => boolean | Promise<boolean>,
  ): Promise<Blob | undefined> {
    const isWanted = this.questions.trace.claim();
    const { streamTrace } = await import("../simulation/traceStream");
    // The browser keeps large blobs on disk.
    const pieces: Blob[] = [];
    let lastReport = performance.now();
    for (const seconds of streamTrace(new Simulation(this.plan), request, (text) => pieces.push(new Blob([text])))) {
      if (performance.now() - lastReport < FRAME_MS) continue;
      if (!(await report(seconds)) || !isWanted()) return undefined;
      lastReport = performance.now();
    }
    return new Blob(pieces);
  }

  /** The first `count` transactions that begin in a window. */
  async transactions(fromSeconds: number, toSeconds: number, count: number): Promise<Transaction[] | undefined> {
    const isWanted = this.questions.transactions.claim();
    const found: Transaction[] = [];
    const note = (transaction: Transaction): void => {
      if (transaction.seconds >= fromSeconds && found.length < count) found.push(transaction);
    };
    const watch = (simulation: Simulation): void => watchTransactions(simulation, note);
    // Watching is slow, so it begins only just before the window.
    const simulation = new Simulation(this.plan, fromSeconds === 0 ? watch : undefined);
    await reach(simulation, Time.of(fromSeconds * (1 - 1e-12)), isWanted);
    watch(simulation);
    await reach(simulation, Time.of(toSeconds), () => isWanted() && found.length < count);
    return isWanted() ? found : undefined;
  }
}
