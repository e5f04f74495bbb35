import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { getPart } from "../../design/document";
import { Guard } from "../shell/Guard";
import { useDesign } from "../store/design";
import { useView } from "../store/view";
import { DesignInspector } from "./DesignInspector";
import { PartInspector } from "./PartInspector";

export function Inspector(): ReactNode {
  const selection = useView((state) => state.selection);
  const names = useDesign(useShallow(({ design }) => selection.filter((each) => getPart(design, each))));
  return (
    <aside className="inspector" aria-label="Inspector" key={names[0]}>
      <Guard>{names.length === 0 ? <DesignInspector /> : <PartInspector names={names} />}</Guard>
    </aside>
  );
}
