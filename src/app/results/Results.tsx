import { Tabs } from "radix-ui";
import { lazy, type ComponentType, type ReactNode } from "react";
import { PlotTools } from "../plots/PlotTools";
import { Traces } from "../plots/Traces";
import { Guard } from "../shell/Guard";
import { useProblems } from "../store/problems";
import { useIsStale } from "../store/run";
import { showTab, useView, type Tab } from "../store/view";
import { Checks, useVerdicts } from "./Checks";
import { Headline } from "./Headline";
import { Problems } from "./Problems";

const TABS: [Tab, string, ComponentType][] = [
  ["traces", "Traces", Traces],
  ["energy", "Energy", lazy(() => import("./Energy"))],
  ["transactions", "Transactions", lazy(() => import("../transactions/Transactions"))],
  ["memory", "Memory map", lazy(() => import("../memory-map/MemoryMap"))],
  ["problems", "Problems", Problems],
  ["checks", "Checks", Checks],
  ["compare", "Compare", lazy(() => import("../explore/Compare"))],
];

export function Results(): ReactNode {
  const tab = useView((state) => state.tab);
  const problems = useProblems((state) => state.problems);
  const failed = useVerdicts()?.filter(({ passed }) => !passed).length ?? 0;
  const isStale = useIsStale();
  return (
    <Tabs.Root className="results" data-stale={isStale} value={tab} onValueChange={(chosen) => showTab(chosen as Tab)}>
      <Headline />
      <div className="tab-row">
        <Tabs.List className="tabs" aria-label="Results">
          {TABS.map(([id, label]) => (
            <Tabs.Trigger key={id} value={id}>
              {label}
              {id === "problems" && problems[0] && (
                <span className={`count ${problems[0].severity}`}>{problems.length}</span>
              )}
              {id === "checks" && failed > 0 && <span className="count error">{failed}</span>}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {tab === "traces" && <PlotTools />}
      </div>
      {TABS.map(([id, , View]) => (
        <Tabs.Content key={id} value={id} className="tab-content">
          <Guard>
            <View />
          </Guard>
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}
