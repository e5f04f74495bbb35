import { analyse, type SoundDesign } from "../design/analyse";
import type { Design } from "../design/document";
import { messyProblems, withDelaysInSteps } from "../design/messyRules";
import { isError, type Problem } from "../design/problems";
import type { SeriesData } from "../design/series";
import type { SeriesLoader } from "../formats/tables/seriesLoader";
import { checkProblems } from "./checks";
import { Simulation } from "./simulation";
import { summarise } from "./summary";

/** Everything that a run needs. Any number of runs can start from one plan. */
export interface Plan extends SoundDesign {
  /** By the dotted path of the key that names the series. */
  series: ReadonlyMap<string, SeriesData>;
}

export interface Prepared {
  problems: Problem[];
  /** Missing if any problem is an error. */
  plan?: Plan;
}

export function prepare(design: Design, loader: SeriesLoader): Prepared {
  const analysis = analyse(design);
  const { series, problems: fileProblems } = loader.load(design, analysis.specs);
  const problems = [...analysis.problems, ...fileProblems];
  if (problems.some(isError)) return { problems };

  const plan: Plan = { ...(analysis as SoundDesign), problems, series };
  if (plan.settings.model === "messy") {
    problems.push(...messyProblems(plan, series));
    if (problems.some(isError)) return { problems };
    plan.specs = withDelaysInSteps(design, plan.specs, plan.settings.resolution);
  }
  // A run that has not begun already has every key of its summary.
  const wrongChecks = plan.checks.length > 0 ? checkProblems(plan.checks, summarise(new Simulation(plan))) : [];
  return wrongChecks.length > 0 ? { problems: [...problems, ...wrongChecks] } : { problems, plan };
}
