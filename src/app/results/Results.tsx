import { lazy, type ComponentType, type ReactNode } from "react";
import { PlotTools } from "../plots/PlotTools";
import { Traces } from "../plots/Traces";
import { Guard } from "../shell/Guard";
import { useDesign } from "../store/design";
import { useProblems } from "../store/problems";
import { programsOf } from "../store/riskyScripts";
import { useView, type Tab } from "../store/view";
import { Headline } from "./Headline";
import { Problems } from "./Problems";
import { PANEL_ID, TabList, tabIdOf } from "./TabList";
import { useVerdicts } from "./useVerdicts";

const TABS: [Tab, string, ComponentType][] = [
  ["traces", "Traces", Traces],
  ["energy", "Energy", lazy(() => import("./Energy"))],
  ["transactions", "Transactions", lazy(() => import("../transactions/Transactions"))],
  ["memory", "Memory map", lazy(() => import("../memory-map/MemoryMap"))],
  ["console", "Console", lazy(() => import("../firmware/Console"))],
  ["code", "Code", lazy(() => import("../firmware/Code"))],
  ["problems", "Problems", Problems],
  ["checks", "Checks", lazy(() => import("./Checks"))],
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
  const [, , View] = tabs.find(([id]) => id === tab)!;
  const labels = tabs.map(([id, label]): [Tab, ReactNode] => [
    id,
    <>
      {label}
      {id === "problems" && <ProblemCount />}
      {id === "checks" && <FailedCount />}
    </>,
  ]);
  return (
    <div className="results">
      <Headline />
      <div className="tab-row">
        <TabList tabs={labels} shown={tab} />
        {tab === "traces" && <PlotTools />}
      </div>
      <div key={tab} id={PANEL_ID} className="tab-content" role="tabpanel" aria-labelledby={tabIdOf(tab)} tabIndex={0}>
        <Guard>
          <View />
        </Guard>
      </div>
    </div>
  );
}
