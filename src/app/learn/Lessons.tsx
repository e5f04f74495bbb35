import type { ReactNode } from "react";
import { textAt } from "../../design/json";
import { Dialog } from "../shell/Dialog";
import { Cards } from "./Cards";
import { LESSONS } from "./shipped";

export default function Lessons(): ReactNode {
  return (
    <Dialog title="Lessons" note="Each is a design that misses its goal. Change it until its checks pass." size="full">
      <Cards entries={LESSONS} textOf={(design) => textAt(design, ["lesson", "goal"])} />
    </Dialog>
  );
}
