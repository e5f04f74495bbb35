import type { Design } from "../design/document";
import { InputError, type Problem } from "../design/problems";
import { SeriesLoader } from "../formats/tables/seriesLoader";
import { Time } from "../kernel/time";
import { headline, type Figure } from "../simulation/headline";
import { prepare, type Plan } from "../simulation/prepare";
import { defaultSignals, probe } from "../simulation/probes";
import { Recorder, type Recording } from "../simulation/recorder";
import { Simulation } from "../simulation/simulation";
import { summarise, type Summary } from "../simulation/summary";
import { runWarnings } from "../simulation/warnings";

/** Simulated seconds per real second; `watch` spreads any run over a few seconds, and `max` does not wait. */
export type Speed = number | "watch" | "max";

export interface Reading {
  currentMa: number;
  state?: string;
  soc?: number;
}

export interface Progress {
  summary: Summary;
  figures: Figure[];
  warnings: Problem[];
  /** Each part's values at the present time. */
  readings: Map<string, Reading>;
  recording: Recording;
}

const FRAME_MS = 40;
const WATCH_FRAMES = 75;
const SLICE_INSTANTS = 2000;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

function record(simulation: Simulation, seconds: number): Recorder {
  const { specs, mainBus } = simulation.plan;
  const probes = [...defaultSignals(specs), `${mainBus}.voltage`].map((signal) => probe(simulation, signal));
  const recorder = new Recorder(probes, seconds);
  simulation.observe(recorder);
  return recorder;
}

function progressOf(simulation: Simulation, recorder: Recorder): Progress {
  const { network, machines } = simulation.system;
  const summary = summarise(simulation);
  const readings = new Map<string, Reading>();
  for (const [name, { currentMa, mode }] of network.meters) {
    readings.set(name, {
      currentMa,
      state: machines.get(name)?.states[mode]?.name,
      soc: network.batteries.get(name)?.soc.value,
    });
  }
  const figures = headline(summary, simulation.plan.specs, simulation.plan.mainBus);
  return { summary, figures, warnings: runWarnings(simulation), readings, recording: recorder.snapshot() };
}

/** Works towards `until` for at most one frame. True once it is there, or the run has ended. */
function workOneFrame(simulation: Simulation, until: Time): boolean {
  const deadline = performance.now() + FRAME_MS;
  const isThere = (): boolean => simulation.end !== undefined || simulation.now.compare(until) >= 0;
  while (!isThere() && performance.now() < deadline) simulation.advance(SLICE_INSTANTS, until);
  return isThere();
}

/** Runs designs a frame at a time, so that pause and stop are heard between frames. */
export class Runner {
  private plan?: Plan;
  private speed: Speed = "max";
  private isPaused = false;
  /** A run or zoom goes on only while it is the latest. */
  private latestRun = 0;
  private latestZoom = 0;

  /** All of a design's problems, those of its files and checks included. */
  check(design: Design): Problem[] {
    return prepare(design, new SeriesLoader()).problems;
  }

  /** Resolves when the run has ended or was stopped, with the problems that prevented it, if any. */
  async run(design: Design, speed: Speed, report: (progress: Progress) => unknown): Promise<readonly Problem[]> {
    const { plan, problems } = prepare(design, new SeriesLoader());
    if (!plan) return problems;
    const id = ++this.latestRun;
    this.plan = plan;
    this.speed = speed;
    this.isPaused = false;
    try {
      await this.play(new Simulation(plan), () => id === this.latestRun, report);
      return [];
    } catch (cause) {
      if (cause instanceof InputError) return cause.problems;
      throw cause;
    }
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
  }

  stop(): void {
    this.latestRun++;
  }

  /** Simulates the last run again and records only this window. Nothing comes of it if a newer zoom began. */
  async zoom(fromSeconds: number, toSeconds: number): Promise<Recording | undefined> {
    if (!this.plan) return undefined;
    const id = ++this.latestZoom;
    const simulation = new Simulation(this.plan);
    const reach = async (seconds: number): Promise<void> => {
      while (id === this.latestZoom && !workOneFrame(simulation, Time.of(seconds))) await sleep(0);
    };
    await reach(fromSeconds);
    const recorder = record(simulation, toSeconds - fromSeconds);
    await reach(toSeconds);
    return id === this.latestZoom ? recorder.snapshot() : undefined;
  }

  private async play(
    simulation: Simulation,
    isWanted: () => boolean,
    report: (progress: Progress) => unknown,
  ): Promise<void> {
    const { duration } = simulation.plan.settings;
    const recorder = record(simulation, duration);
    // Frames end at fixed simulated times, so the result does not depend on how fast the machine is.
    const until = new Time();
    let reached = true;
    do {
      const frameStart = performance.now();
      const { speed } = this;
      if (!this.isPaused) {
        const stride =
          speed === "max" ? duration : speed === "watch" ? duration / WATCH_FRAMES : (speed * FRAME_MS) / 1000;
        const next = simulation.now.clone().add(Time.of(Math.max(stride, 1e-12)));
        if (reached || next.compare(until) < 0) until.set(next);
        reached = workOneFrame(simulation, until);
        await report(progressOf(simulation, recorder));
      }
      if (!simulation.end) await sleep(Math.max(0, frameStart + FRAME_MS - performance.now()));
    } while (!simulation.end && isWanted());
  }
}
