import { lazy, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { getPart } from "../../design/document";
import { Guard } from "../shell/Guard";
import { useDesign } from "../store/design";
import { useView } from "../store/view";
import { DesignInspector } from "./DesignInspector";

const PartInspector = lazy(() => import("./PartInspector"));
const LessonPanel = lazy(() => import("../learn/LessonPanel"));

export function Inspector(): ReactNode {
  const selection = useView((state) => state.selection);
  const names = useDesign(useShallow(({ design }) => selection.filter((each) => getPart(design, each))));
  const isLesson = useDesign(({ design }) => design.lesson !== undefined);
  return (
    <aside className="inspector-column" aria-label="Inspector">
      <Guard>{isLesson && <LessonPanel />}</Guard>
      <div className="inspector" key={names[0]} tabIndex={isLesson ? 0 : undefined}>
        <Guard>{names.length === 0 ? <DesignInspector /> : <PartInspector names={names} />}</Guard>
      </div>
    </aside>
  );
}
