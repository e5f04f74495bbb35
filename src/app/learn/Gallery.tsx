import type { ReactNode } from "react";
import { textAt } from "../../design/json";
import { Dialog } from "../shell/Dialog";
import { Cards } from "./Cards";
import { EXAMPLES } from "./shipped";

export default function Gallery(): ReactNode {
  return (
    <Dialog title="Examples" note="Each opens as a design of your own, and runs at once." size="full">
      <Cards entries={EXAMPLES} textOf={(design) => textAt(design, ["description"])} />
    </Dialog>
  );
}
