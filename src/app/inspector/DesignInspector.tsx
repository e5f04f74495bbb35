import type { ReactNode } from "react";
import { objectAt } from "../../design/json";
import { RemoveButton } from "../controls";
import { setField } from "../store/design";
import { ProblemsAt, Row, Section, fieldOf, useValue } from "./inputs";

export function DesignInspector(): ReactNode {
  const files = Object.keys(objectAt(useValue(["files"]), []));
  return (
    <>
      <header className="inspector-title">
        <h2>Design</h2>
        <span className="muted">Select a part to edit it</span>
      </header>
      <Row path={["description"]} />
      <ProblemsAt path={["parts"]} exact />
      <Section path={["simulation"]}>
        {fieldOf(["simulation"]).keys?.map((key) => (
          <Row key={key} path={["simulation", key]} />
        ))}
        <ProblemsAt path={["simulation"]} exact />
      </Section>
      <Section path={["files"]}>
        {files.length === 0 && <p className="muted">Data files that you drop here are saved inside the design.</p>}
        {files.map((name) => (
          <div key={name} className="spread-row">
            <code>{name}</code>
            <RemoveButton label={`Remove ${name}`} onClick={() => setField(["files", name], undefined)} />
          </div>
        ))}
        <ProblemsAt path={["files"]} />
      </Section>
    </>
  );
}
