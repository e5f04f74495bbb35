import { lazy, type ReactNode } from "react";
import { freeName } from "../../design/document";
import { renameState } from "../../design/edits";
import { getIn, objectAt, type Path } from "../../design/json";
import { LinkButton, RemoveButton, TextInput } from "../controls";
import { Guard } from "../shell/Guard";
import { edit, setField } from "../store/design";
import { tell } from "../store/messages";
import { ProblemsAt, Section, ValueInput, useValue } from "./inputs";

const StateDiagram = lazy(() => import("./StateDiagram"));

export function StatesEditor({ path }: { path: Path }): ReactNode {
  const states = objectAt(useValue(path), []);
  const names = Object.keys(states);
  const defaultNext = (name: string): string => (getIn(states, [name, "delay"]) === undefined ? "–" : "(idle)");
  const rename = (from: string, to: string): void => {
    if (to === "" || names.includes(to)) tell("info", "Each state needs a name of its own.");
    else edit((design) => renameState(design, String(path[1]), from, to));
  };
  const add = (): void => setField([...path, freeName("state", (name) => names.includes(name))], { current: "1 mA" });
  return (
    <Section path={path} action={<LinkButton label="Add state" onClick={add} />}>
      <div className="grid states">
        {["Name", "Current", "Delay", "Next", ""].map((heading) => (
          <span key={heading}>{heading}</span>
        ))}
        {names.map((name) => (
          <div key={name}>
            <TextInput label={`Name of ${name}`} value={name} onCommit={(to) => rename(name, to)} />
            {["current", "delay", "next"].map((key) => (
              <ValueInput key={key} path={[...path, name, key]} label={`${name} ${key}`} unset={defaultNext(name)} />
            ))}
            <RemoveButton label={`Remove state ${name}`} onClick={() => setField([...path, name], undefined)} />
          </div>
        ))}
      </div>
      <ProblemsAt path={path} />
      <Guard>
        <StateDiagram part={String(path[1])} />
      </Guard>
    </Section>
  );
}
