import { GripVertical } from "lucide-react";
import { useState, type KeyboardEvent, type PointerEvent, type ReactNode } from "react";
import { listAt, type Path } from "../../design/json";
import { IconButton, RemoveButton } from "../controls";
import { setField } from "../store/design";
import { useValue } from "./inputs";

interface SortableProps {
  path: Path;
  noun: string;
  children(index: number): ReactNode;
}

const rowsAround = (grip: Element): Element[] => [...grip.closest("ol")!.children];

/** The list at `path`. An item moves by dragging its grip, or by the arrow keys on it. */
export function Sortable({ path, noun, children }: SortableProps): ReactNode {
  const items = listAt(useValue(path), []);
  const [drag, setDrag] = useState<{ from: number; to: number }>();
  const move = (from: number, to: number): void => {
    if (to !== from) setField(path, items.toSpliced(from, 1).toSpliced(to, 0, items[from]!));
  };
  const follow = ({ currentTarget, clientY }: PointerEvent): void => {
    const passed = rowsAround(currentTarget).filter((row) => row.getBoundingClientRect().top < clientY).length;
    if (drag) setDrag({ ...drag, to: Math.max(0, passed - 1) });
  };
  const press = (event: KeyboardEvent, index: number): void => {
    const to = index + ({ ArrowUp: -1, ArrowDown: 1 }[event.key] ?? NaN);
    if (!(to >= 0 && to < items.length)) return;
    event.preventDefault();
    move(index, to);
    rowsAround(event.currentTarget)[to]!.querySelector("button")!.focus();
  };
  const markOf = (index: number): string | undefined =>
    drag?.from === index ? "lifted" : drag?.to === index ? (index < drag.from ? "before" : "after") : undefined;
  return (
    <ol className="sortable">
      {items.map((_, index) => (
        <li key={index} aria-label={`${noun} ${index + 1}`} data-drag={markOf(index)}>
          <IconButton
            icon={GripVertical}
            className="icon-button grip"
            label={`Move ${noun} ${index + 1}: drag, or press the up and down arrows`}
            onPointerDown={(event) => {
              event.currentTarget.setPointerCapture(event.pointerId);
              setDrag({ from: index, to: index });
            }}
            onPointerMove={follow}
            onPointerUp={() => drag && move(drag.from, drag.to)}
            onLostPointerCapture={() => setDrag(undefined)}
            onKeyDown={(event) => press(event, index)}
          />
          <div>{children(index)}</div>
          <RemoveButton label={`Remove ${noun} ${index + 1}`} onClick={() => setField([...path, index], undefined)} />
        </li>
      ))}
    </ol>
  );
}
