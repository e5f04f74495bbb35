import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { getPart, kindOf } from "../../design/document";
import { refusePartName, removePart, renamePart } from "../../design/edits";
import { objectAt } from "../../design/json";
import { KIND_NOUNS } from "../../design/schema/parts";
import { colourOf, iconOf } from "../parts";
import { edit, setField, useDesign } from "../store/design";
import { tell } from "../store/messages";
import { select, useView } from "../store/view";
import { FieldEditor, Group } from "./Fields";
import { ProblemsAt, RemoveButton, Section, TextInput, asText, useValue } from "./inputs";

function PartInspector({ name }: { name: string }): ReactNode {
  const kind = useDesign(({ design }) => kindOf(design, name));
  const colour = useDesign(({ design }) => colourOf(design.parts, name));
  const Icon = iconOf(kind);
  const rename = (to: string): void => {
    const refusal = refusePartName(useDesign.getState().design, to);
    if (refusal) return tell("info", "The part keeps its name.", [refusal]);
    edit((design) => renamePart(design, name, to));
    select([to]);
  };
  return (
    <>
      <header className="inspector-title">
        <Icon size={18} color={colour} aria-hidden />
        <TextInput className="quiet" label="Part name" value={name} onCommit={rename} />
        <span className="muted">{kind && KIND_NOUNS[kind]}</span>
        <button
          className="icon-button"
          aria-label="Delete part"
          title="Delete part"
          onClick={() => edit((design) => removePart(design, name))}
        >
          <Trash2 size={15} />
        </button>
      </header>
      <Group path={["parts", name]} />
    </>
  );
}

function DesignInspector(): ReactNode {
  const description = asText(useValue(["description"]));
  const namesOtherModel = (useValue(["simulation", "model"]) ?? "physical") !== "physical";
  const files = Object.keys(objectAt(useValue(["files"]), []));
  return (
    <>
      <header className="inspector-title">
        <h2>Design</h2>
        <span className="muted">Select a part to edit it</span>
      </header>
      {description && <p className="muted">{description}</p>}
      <ProblemsAt path={["parts"]} exact />
      <Section path={["simulation"]}>
        <FieldEditor path={["simulation", "duration"]} />
        {namesOtherModel && <FieldEditor path={["simulation", "model"]} />}
      </Section>
      <FieldEditor path={["checks"]} />
      <Section path={["files"]}>
        {files.length === 0 && <p className="muted">Data files that you drop here are saved inside the design.</p>}
        {files.map((name) => (
          <div key={name} className="file">
            <code>{name}</code>
            <RemoveButton label={`Remove ${name}`} onClick={() => setField(["files", name], undefined)} />
          </div>
        ))}
        <ProblemsAt path={["files"]} />
      </Section>
    </>
  );
}

export function Inspector(): ReactNode {
  const selection = useView((state) => state.selection);
  const [name, ...others] = useDesign(useShallow(({ design }) => selection.filter((each) => getPart(design, each))));
  return (
    <aside className="inspector" aria-label="Inspector" key={name}>
      {name === undefined ? (
        <DesignInspector />
      ) : others.length === 0 ? (
        <PartInspector name={name} />
      ) : (
        <p className="empty">{others.length + 1} parts are selected.</p>
      )}
    </aside>
  );
}
