import type { CheckResult } from "../../simulation/checks";
import { useIsStale, useRun } from "../store/run";

/** The verdicts on the design as it is now, once a run of it has ended. */
export function useVerdicts(): CheckResult[] | undefined {
  const isStale = useIsStale();
  return useRun(({ result }) =>
    isStale || result?.summary.end.reason === "running" ? undefined : result?.summary.checks,
  );
}
