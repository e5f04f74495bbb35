import { create } from "zustand";
import { namesOf, type Design } from "../../design/document";
import { formatSetting } from "../../design/format";
import { getIn, setIn } from "../../design/json";
import { InputError, suggest } from "../../design/problems";
import { parseQuantity } from "../../design/quantity";
import { designSchema } from "../../design/schema/design";
import { fieldAt } from "../../design/schema/inspect";
import { axisOf } from "../../simulation/explore/axis";
import { findSmallest, planSearch, type Search, type SearchResult, type Trial } from "../../simulation/explore/search";
import { designAt, planSweep, runSweep, type Sweep, type SweepRow } from "../../simulation/explore/sweep";
import { currentDesign, edit, onOpened } from "../store/design";
import { explain, tell } from "../store/messages";
import { useRun } from "../store/run";
import { leavesOf } from "./leaves";
import { metricsOf } from "./metrics";
import { POOL_SIZE, createPool } from "./pool";

export interface Form {
  mode: "sweep" | "find";
  axes: { name: string; list: string }[];
  metrics: string[];
  search: { name: string; from: string; to: string };
}

interface ExploreState {
  form: Form;
  sweep?: Sweep;
  rows: SweepRow[];
  search?: { plan: Search; trials: Trial[]; result?: SearchResult };
  /** Set while work is under way. */
  work?: AbortController;
  fault?: string;
}

const REDRAW_MS = 100;

/** The paths of the design's quantities. */
export function quantitiesOf(design: Design): string[] {
  const paths = [...leavesOf({ parts: design.parts, simulation: design.simulation }).keys()];
  return paths.filter((path) => fieldAt(designSchema, design, path.split("."))?.dimension);
}

/** From `low` to `high` times the present value of a quantity. */
export function around(name: string, low: number, high: number): [from: string, to: string] | undefined {
  const path = name.split(".");
  const dimension = fieldAt(designSchema, currentDesign(), path)?.dimension;
  const value = dimension && parseQuantity(getIn(currentDesign(), path), dimension).value;
  return value ? [formatSetting(value * low, dimension), formatSetting(value * high, dimension)] : undefined;
}

export function suggestedList(name: string): string {
  return around(name, 0.25, 2)?.join("..").concat(":8") ?? "";
}

function startingForm(): Form {
  const design = currentDesign();
  const sizes = [
    ...namesOf(design, "battery").map((part) => `parts.${part}.capacity`),
    ...namesOf(design, "supercap").map((part) => `parts.${part}.capacitance`),
  ];
  const [name = ""] = [...sizes, ...quantitiesOf(design)];
  const [from = "", to = ""] = around(name, 0.01, 100) ?? [];
  return {
    mode: "sweep",
    axes: [{ name, list: suggestedList(name) }],
    metrics: ["lifetime_s"],
    search: { name, from, to },
  };
}

export const useExplore = create<ExploreState>(() => ({ form: startingForm(), rows: [] }));

export function cancel(): void {
  useExplore.getState().work?.abort();
  useExplore.setState({ work: undefined });
}

onOpened(() => {
  cancel();
  useExplore.setState({ form: startingForm(), sweep: undefined, rows: [], search: undefined, fault: undefined });
});

/** A form that was made for a blank canvas starts again from what is there now. */
export function fillBlankForm(): void {
  if (!useExplore.getState().form.axes[0]!.list) useExplore.setState({ form: startingForm() });
}

export function changeForm(change: Partial<Form>): void {
  useExplore.setState(({ form }) => ({ form: { ...form, ...change }, fault: undefined }));
}

function checkMetrics(metrics: string[]): void {
  const { result } = useRun.getState();
  const unknown = result && metrics.find((metric) => getIn(result.summary, metric.split(".")) === undefined);
  if (unknown !== undefined)
    throw InputError.of(`There is no metric "${unknown}".${suggest(unknown, metricsOf(result!.summary))}`);
}

async function sweepWith({ axes, metrics }: Form, signal: AbortSignal): Promise<void> {
  const design = currentDesign();
  checkMetrics(metrics);
  const sweep = planSweep(
    design,
    axes.map(({ name, list }) => axisOf(design, name, list)),
    metrics,
  );
  const rows: SweepRow[] = [];
  const publish = (): void => {
    if (useExplore.getState().sweep === sweep)
      useExplore.setState({ rows: rows.toSorted((a, b) => a.index - b.index) });
  };
  useExplore.setState({ sweep, rows: [] });
  const timer = setInterval(publish, REDRAW_MS);
  await runSweep(sweep, createPool(signal), { parallel: POOL_SIZE, signal, onRow: (row) => rows.push(row) });
  clearInterval(timer);
  publish();
}

async function searchWith({ search: { name, from, to } }: Form, signal: AbortSignal): Promise<void> {
  const plan = planSearch(currentDesign(), name, from, to);
  const onRow = (trial: Trial): void =>
    useExplore.setState(({ search }) => ({ search: { plan, trials: [...search!.trials, trial] } }));
  useExplore.setState({ search: { plan, trials: [] } });
  const result = await findSmallest(plan, createPool(signal), { signal, onRow });
  if (useExplore.getState().search?.plan === plan)
    useExplore.setState({ search: { plan, trials: result.trials, result } });
}

export async function start(): Promise<void> {
  const { form } = useExplore.getState();
  const work = new AbortController();
  useExplore.setState({ work, fault: undefined });
  try {
    await (form.mode === "sweep" ? sweepWith : searchWith)(form, work.signal);
  } catch (cause) {
    useExplore.setState({ fault: explain(cause).join(" ") });
  }
  if (useExplore.getState().work === work) cancel();
}

function openAsEdit(design: Design, settings: string[]): void {
  const before = currentDesign();
  edit(() => design);
  if (currentDesign() !== before) tell("info", "The design is now this point. Undo goes back.", settings);
}

export function openPoint(sweep: Sweep, { index, values }: SweepRow): void {
  openAsEdit(
    designAt(sweep, index),
    sweep.axes.map(({ name }, axis) => `${name}: ${values[axis]!.text}`),
  );
}

export function openTrial({ design, parameter }: Search, { json, text }: Trial["value"]): void {
  openAsEdit(setIn(design, parameter.path, json), [`${parameter.name}: ${text}`]);
}
