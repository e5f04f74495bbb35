import fc from "fast-check";
import { expect, test } from "vitest";
import { PART_KINDS } from "../../design/kinds";
import { parseQuantity } from "../../design/quantity";
import { allSignals, probe } from "../../simulation/probes";
import { Recorder } from "../../simulation/recorder";
import { summarise } from "../../simulation/summary";
import { randomBoards, runBoard } from "../../testing/randomBoards";

const seed = Number(process.env.SEED ?? 1);
const boards = fc.sample(randomBoards(30), { seed, numRuns: Number(process.env.RUNS ?? 250) });
const runs = boards.flatMap((design) => runBoard(design, { isPlain: true }) ?? []);

const flowOf = ({ parts }) => Math.max(1e-9, ...Object.values(parts).map(({ energy_mJ }) => Math.abs(energy_mJ)));
const describe = ({ design }) => JSON.stringify(design);

test("the boards have every kind of part, and most of them run for a while", () => {
  const kinds = new Set(runs.flatMap(({ design }) => Object.values(design.parts).map(({ kind }) => kind)));
  expect(PART_KINDS.filter((kind) => !kinds.has(kind))).toEqual(["functional_bus"]);
  expect(runs.filter(({ summary }) => summary.end.time_s > 10).length).toBeGreaterThan(0.8 * boards.length);
});

test("energy balances to 1e-6 of the flow, no link makes any, and every figure is a number", () => {
  for (const run of runs) {
    const { summary, design } = run;
    const flow = flowOf(summary);
    expect(Math.abs(summary.energy_mJ.residual), describe(run)).toBeLessThanOrEqual(1e-6 * flow);
    expect(JSON.stringify([summary.parts, summary.energy_mJ, summary.uptime]), describe(run)).not.toContain("null");
    for (const [name, { loss_mJ = 0 }] of Object.entries(summary.parts)) {
      // An RC pair gives back what it has stored, and a battery behind a linear converter may sink below its bus.
      const isExempt = design.parts[name].rc?.length || (design.parts.main.vref && summary.uptime < 100);
      if (!isExempt) expect(loss_mJ, `${name} in ${describe(run)}`).toBeGreaterThanOrEqual(-1e-6 * flow);
    }
  }
});

test("a capacitor gives and loses what ½·C·V² has fallen by", () => {
  for (const run of runs) {
    const { summary, design, startVolts, simulation } = run;
    for (const [name, volts] of startVolts) {
      const farads = parseQuantity(design.parts[name].capacitance, "capacitance").value;
      const storedMj = (each) => 500 * farads * each ** 2;
      const endVolts = simulation.system.power.circuit.elements.get(name).volts.value;
      const { energy_mJ, loss_mJ } = summary.parts[name];
      const error = Math.abs(storedMj(volts) - storedMj(endVolts) - energy_mJ - loss_mJ);
      expect(error, `${name} in ${describe(run)}`).toBeLessThanOrEqual(1e-3 * (flowOf(summary) + storedMj(5)));
    }
  }
});

test("no board chatters: the solver's work stays in proportion to the events", () => {
  for (const run of runs) expect(run.solutions / (run.happenings + 20), describe(run)).toBeLessThan(2000);
});

test("slices of any size give the same bytes, and so does watching", () => {
  const whole = runs.filter(({ simulation }) => simulation.end).slice(0, 40);
  for (const { design, summary } of whole) {
    const watch = (simulation) => {
      const probes = allSignals(simulation.plan.specs).map((signal) => probe(simulation, signal));
      simulation.observe(new Recorder(probes, 30));
    };
    expect(summarise(runBoard(design, { isPlain: true, slice: 3 }).simulation)).toEqual(summary);
    const watched = runBoard(design, { isPlain: true, before: watch }).summary;
    for (const [name, { energy_mJ }] of Object.entries(summary.parts))
      expect(Math.abs(watched.parts[name].energy_mJ - energy_mJ)).toBeLessThanOrEqual(1e-9 * flowOf(summary));
  }
});
