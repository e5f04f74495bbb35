import { useRef, type KeyboardEvent, type MouseEvent, type ReactNode } from "react";
import type { Pair } from "../../formats/digitise";

export interface Mark {
  id: string;
  at: Pair;
  colour: string;
  /** For a mark of an axis. */
  label?: string;
}

export interface Loaded {
  url: string;
  width: number;
  height: number;
}

interface PictureProps {
  picture: Loaded;
  zoom: number;
  marks: Mark[];
  onAdd(at: Pair): void;
  /** With no place, removes the mark. */
  onMove(id: string, at?: Pair): void;
}

const ARROWS: Record<string, Pair> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A click or Enter adds a mark. One moves by dragging or the arrow keys, and Delete or a double click removes it. */
export function Picture({ picture: { url, width, height }, zoom, marks, onAdd, onMove }: PictureProps): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const unit = Math.max(width / 640, height / 440) / zoom;
  const placeOf = ({ clientX, clientY }: MouseEvent): Pair => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.current!.getScreenCTM()!.inverse());
    return [x, y];
  };
  const press = (event: KeyboardEvent, { id, at }: Mark): void => {
    const way = ARROWS[event.key];
    const step = unit * (event.shiftKey ? 10 : 1);
    if (way) onMove(id, [at[0] + way[0] * step, at[1] + way[1] * step]);
    else if (event.key === "Delete" || event.key === "Backspace") onMove(id);
    else return;
    event.preventDefault();
  };
  return (
    <div className="picture">
      <svg
        ref={svg}
        viewBox={`0 0 ${width} ${height}`}
        width={width / unit}
        height={height / unit}
        role="application"
        aria-label="The picture. Enter adds a mark, which the arrow keys move."
        tabIndex={0}
        onKeyDown={({ key }) => key === "Enter" && onAdd([width / 2, height / 2])}
      >
        <image href={url} width={width} height={height} onClick={(event) => onAdd(placeOf(event))} />
        {marks.map((mark) => (
          <g
            key={mark.id}
            transform={`translate(${mark.at.join(" ")}) scale(${unit})`}
            stroke={mark.colour}
            tabIndex={0}
            role="button"
            aria-label={mark.label ?? "Point"}
            onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
            onPointerMove={(event) =>
              event.currentTarget.hasPointerCapture(event.pointerId) && onMove(mark.id, placeOf(event))
            }
            onDoubleClick={() => onMove(mark.id)}
            onKeyDown={(event) => press(event, mark)}
          >
            <circle r={5} />
            {mark.label && <path d="M-9 0H9M0-9V9" />}
            <text x={8} y={-8} fill={mark.colour}>
              {mark.label}
            </text>
          </g>
        ))}
      </svg>
    </div>
  );
}
