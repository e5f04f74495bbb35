import type { ReactNode } from "react";
import { lookOf } from "../parts";
import { useDesign } from "../store/design";
import { select } from "../store/view";

/** A part's name in its colour. Clicking it selects the part. */
export function PartName({ name }: { name: string }): ReactNode {
  const colour = useDesign(({ design }) => lookOf(design, name).colour);
  return (
    <button className="part-name" title={name} onClick={() => select([name])}>
      <i style={{ background: colour }} />
      <span>{name}</span>
    </button>
  );
}
