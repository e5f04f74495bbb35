import { Tabs } from "radix-ui";
import type { ReactNode } from "react";
import { MemoryMap } from "../memory-map/MemoryMap";
import { Traces } from "../plots/Traces";
import { Guard } from "../shell/Guard";
import { useProblems } from "../store/problems";
import { showTab, useView, type Tab } from "../store/view";
import { Energy } from "./Energy";
import { Checks, Problems } from "./Findings";
import { Headline } from "./Headline";

const TABS: [Tab, string, () => ReactNode][] = [
  ["traces", "Traces", Traces],
  ["energy", "Energy", Energy],
  ["memory", "Memory map", MemoryMap],
  ["problems", "Problems", Problems],
  ["checks", "Checks", Checks],
];

export function Results(): ReactNode {
  const tab = useView((state) => state.tab);
  const problems = useProblems((state) => state.problems);
  return (
    <Tabs.Root className="results" value={tab} onValueChange={(chosen) => showTab(chosen as Tab)}>
      <Headline />
      <Tabs.List className="tabs" aria-label="Results">
        {TABS.map(([id, label]) => (
          <Tabs.Trigger key={id} value={id}>
            {label}
            {id === "problems" && problems[0] && (
              <span className={`count ${problems[0].severity}`}>{problems.length}</span>
            )}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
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
