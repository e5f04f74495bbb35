import { Tabs } from "radix-ui";
import { lazy, type ComponentType, type ReactNode } from "react";
import { PlotTools } from "../plots/PlotTools";
import { Traces } from "../plots/Traces";
import { Guard } from "../shell/Guard";
import { useDesign } from "../store/design";
import { useProblems } from "../store/problems";
import { programsOf } from "../store/riskyScripts";
import { showTab, useView, type Tab } from "../store/view";
import { Checks, useVerdicts } from "./Checks";
import { Headline } from "./Headline";
import { Problems } from "./Problems";

const TABS: [Tab, string, ComponentType][] = [
  ["traces", "Traces", Traces],
  ["energy", "Energy", lazy(() => import("./Energy"))],
  ["transactions", "Transactions", lazy(() => import("../transactions/Transactions"))],
  ["memory", "Memory map", lazy(() => import("../memory-map/MemoryMap"))],
  ["console", "Console", lazy(() => import("../firmware/Console"))],
  ["code", "Code", lazy(() => import("../firmware/Code"))],
  ["problems", "Problems", Problems],
  ["checks", "Checks", Checks],
  ["sweep", "Sweep", lazy(() => import("../explore/Explore"))],
  ["compare", "Compare", lazy(() => import("../explore/Compare"))],
];

// The counts change with every run, and are apart so that the tabs need not render again.
function ProblemCount(): ReactNode {
  const problems = useProblems((state) => state.problems);
  return problems[0] && <span className={`count ${problems[0].severity}`}>{problems.length}</span>;
}

function FailedCount(): ReactNode {
  const failed = useVerdicts()?.filter(({ passed }) => !passed).length ?? 0;
  return failed > 0 && <span className="count error">{failed}</span>;
}

export function Results(): ReactNode {
  const hasPrograms = useDesign(({ design }) => programsOf(design).length > 0);
  const tabs = TABS.filter(([id]) => hasPrograms || (id !== "console" && id !== "code"));
  const tab = useView((state) => (tabs.some(([id]) => id === state.tab) ? state.tab : "traces"));
  return (
    <Tabs.Root className="results" value={tab} onValueChange={(chosen) => showTab(chosen as Tab)}>
      <Headline />
      <div className="tab-row">
        <Tabs.List className="tabs" aria-label="Results">
          {tabs.map(([id, label]) => (
            <Tabs.Trigger key={id} value={id}>
              {label}
              {id === "problems" && <ProblemCount />}
              {id === "checks" && <FailedCount />}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {tab === "traces" && <PlotTools />}
      </div>
      {tabs.map(([id, , View]) => (
        <Tabs.Content key={id} value={id} className="tab-content">
          <Guard>
            <View />
          </Guard>
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}
