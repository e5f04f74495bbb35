import { asDesign, type Design } from "../design/document";
import { describeProblem } from "../design/problems";
import { SeriesLoader } from "../formats/tables/seriesLoader";
import { prepare } from "../simulation/prepare";
import { Simulation } from "../simulation/simulation";
import { summarise, type Summary } from "../simulation/summary";

export function designOf(parts: object, duration: string): Design {
  return asDesign(JSON.parse(JSON.stringify({ milliwatt: 1, name: "Test", simulation: { duration }, parts })));
}

export function start(design: Design): Simulation {
  const { plan, problems } = prepare(design, new SeriesLoader());
  if (!plan) throw new Error(problems.map(describeProblem).join("\n"));
  return new Simulation(plan);
}

export function simulate(design: Design, slice = 100_000): Summary {
  const simulation = start(design);
  while (!simulation.end) simulation.advance(slice);
  return summarise(simulation);
}
