import { BookmarkPlus, Copy, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { setsVoltage } from "../../design/connect";
import { kindOf } from "../../design/document";
import { refusePartName, renamePart } from "../../design/edits";
import { listAt, type Path } from "../../design/json";
import { isSwitchable, type PartSpec } from "../../design/kinds";
import { SWITCH_STATES } from "../../design/kinds/link";
import { isProgram, stepListsOf, stepsOf } from "../../design/schema/workload";
import { specOf, specsOf } from "../../design/specs";
import { duplicateSelection } from "../canvas/clipboard";
import { focusPart, removeSelection, whenFocusIsLost } from "../canvas/editing";
import { IconButton, LinkButton, TextInput } from "../controls";
import { LockButton } from "../learn/LockButton";
import { saveToLibrary } from "../palette/ownParts";
import { viewOf } from "../kinds";
import { lookOf } from "../parts";
import { currentDesign, edit, setField, useDesign } from "../store/design";
import { tell } from "../store/messages";
import { select, selectedParts } from "../store/view";
import { newStep } from "./newItems";
import { PartForm } from "./PartForm";

/** Whether a step names this part, or a program might. */
function mayUse(cores: [string, PartSpec<"core">][], name: string): boolean {
  return cores.some(
    ([, { workload }]) => isProgram(workload) || stepsOf(workload).some((step) => Object.values(step)[0] === name),
  );
}

/** Where a hint adds its steps. */
function firstStepList(cores: [string, PartSpec<"core">][]): { core: string; path: Path } | undefined {
  return cores.flatMap(([core, { workload }]) =>
    stepListsOf(workload).map(({ path }) => ({ core, path: ["parts", core, "workload", ...path] })),
  )[0];
}

/** A sensor that no step names costs only its resting current, which is seldom what was meant. */
function UnusedHint({ name }: { name: string }): ReactNode {
  const specs = useDesign((state) => state.analysis.specs);
  const sensor = specOf(specs, name, "sensor");
  const kind = (["read", "write"] as const).find((each) => sensor?.states[each]);
  const cores = specsOf(specs, "core").filter(([, core]) => core.bus !== undefined && core.bus === sensor?.bus);
  const { core, path } = firstStepList(cores) ?? {};
  if (!kind || mayUse(cores, name) || !path) return null;
  return (
    <p className="hint">
      No core {kind}s this part yet.
      <LinkButton
        label={`Add a ${kind} to ${core}`}
        onClick={() => setField(path, [...listAt(currentDesign(), path), newStep(kind, name)])}
      />
    </p>
  );
}

/** A switch that no step sets is only a resistor. */
function UnswitchedHint({ name }: { name: string }): ReactNode {
  const specs = useDesign((state) => state.analysis.specs);
  const isSwitch = useDesign(({ design }) => isSwitchable(kindOf(design, name)) && !setsVoltage(design, name));
  const cores = specsOf(specs, "core");
  const { core, path } = firstStepList(cores) ?? {};
  if (!isSwitch || !path || mayUse(cores, name)) return null;
  const [on, off] = SWITCH_STATES.map((state) => ({ set: name, state }));
  return (
    <p className="hint">
      No core sets this switch yet.
      <LinkButton
        label={`Let ${core} turn it on while it works`}
        onClick={() => setField(path, [on!, ...listAt(currentDesign(), path), off!])}
      />
    </p>
  );
}

function Actions({ names }: { names: string[] }): ReactNode {
  return (
    <div className="tools">
      <IconButton icon={BookmarkPlus} label="Save to My parts" onClick={() => void saveToLibrary(names)} />
      <IconButton icon={Copy} label="Duplicate" onClick={duplicateSelection} />
      <IconButton icon={Trash2} label="Delete" onClick={removeSelection} />
    </div>
  );
}

function OnePart({ name }: { name: string }): ReactNode {
  const kind = useDesign(({ design }) => kindOf(design, name));
  const colour = useDesign(({ design }) => lookOf(design, name).colour);
  const { icon: Icon, label } = viewOf(kind);
  const rename = (to: string): void => {
    const refusal = refusePartName(currentDesign(), to);
    if (refusal) return void tell("info", "The part keeps its name.", [refusal]);
    edit((design) => renamePart(design, name, to));
    select([to]);
    whenFocusIsLost(() => selectedParts().includes(to) && focusPart(to));
  };
  return (
    <>
      <header className="inspector-title">
        <Icon size={18} color={colour} aria-hidden />
        <TextInput className="quiet" label="Part name" value={name} onCommit={rename} />
        <span className="muted">{label}</span>
        <LockButton path={["parts", name]} name={name} />
        <Actions names={[name]} />
      </header>
      <UnusedHint name={name} />
      <UnswitchedHint name={name} />
      <PartForm name={name} />
    </>
  );
}

export default function PartInspector({ names }: { names: string[] }): ReactNode {
  if (names.length === 1) return <OnePart name={names[0]!} />;
  return (
    <>
      <header className="inspector-title">
        <h2>{names.length} parts</h2>
        <Actions names={names} />
      </header>
      <p className="muted">{names.join(", ")}</p>
    </>
  );
}
