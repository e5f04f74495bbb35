import { create } from "zustand";
import type { Design } from "../../design/document";
import type { Problem } from "../../design/problems";
import { standingNotes } from "../../formats/designFile";
import { simulatesAlike, useDesign } from "./design";
import { runner, useRun } from "./run";

const ORDER = { error: 0, warning: 1, note: 2 };
const CHECK_DELAY_MS = 100;

/** Everything that is known to be wrong with the open design, errors first. */
export const useProblems = create<{ problems: Problem[] }>(() => ({ problems: [] }));

/** What only the worker finds, as it reads the files. */
let checked: { design: Design; problems: Problem[] } | undefined;
let timer: number | undefined;

const keyOf = (problem: Problem): string => `${problem.path.join(".")}: ${problem.message}`;

function publish(): void {
  const { design, analysis, opened } = useDesign.getState();
  const { result, status } = useRun.getState();
  const ofRun = result && status === "idle" && simulatesAlike(result.design, design) ? result.warnings : [];
  // Until the worker answers, a file that was missing still is, unless the files changed.
  const isChecked = checked && simulatesAlike(checked.design, design);
  const ofFiles = checked?.problems.filter(
    (problem) => isChecked || (problem.missingFile && checked?.design.files === design.files),
  );
  const all = [...analysis.problems, ...(ofFiles ?? []), ...ofRun, ...standingNotes(opened, design)];
  const problems = [...new Map(all.map((problem) => [keyOf(problem), problem])).values()];
  useProblems.setState({ problems: problems.sort((a, b) => ORDER[a.severity] - ORDER[b.severity]) });
}

async function check(): Promise<void> {
  const { design } = useDesign.getState();
  if (checked && simulatesAlike(checked.design, design)) return;
  const problems = await runner().check(design);
  if (!simulatesAlike(design, useDesign.getState().design)) return;
  checked = { design, problems };
  publish();
}

useDesign.subscribe((now, before) => {
  if (now.sessionId !== before.sessionId) checked = undefined;
  publish();
  clearTimeout(timer);
  timer = window.setTimeout(() => void check(), CHECK_DELAY_MS);
});
useRun.subscribe((now, before) => now.status !== before.status && publish());
