import { ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import { kindOf, namesOf } from "../../design/document";
import { getIn, isObject, listAt, setIn, type Path } from "../../design/json";
import { STEP_KINDS, type StepKind } from "../../design/schema/workload";
import { supplyFile } from "../files/open";
import { edit, setField, useDesign } from "../store/design";
import { FORMS, NEW_ITEMS, formOf, newStep, type Form } from "./forms";
import { AddButton, ProblemsAt, RemoveButton, Row, Section, fieldOf, useValue } from "./inputs";
import { LutEditor } from "./LutEditor";
import { StatesEditor } from "./StatesEditor";

/** Keys that have no effect on a run, or that the place in the form already tells. */
const HIDDEN = new Set(["kind", "messy", "out_dir"]);

function AddStep({ path, count }: { path: Path; count: number }): ReactNode {
  const add = (kind: StepKind): void =>
    setField([...path, count], newStep(kind, namesOf(useDesign.getState().design, "sensor")[0] ?? ""));
  return (
    <select aria-label="Add step" value="" onChange={({ target }) => add(target.value as StepKind)}>
      <option value="">Add step…</option>
      {STEP_KINDS.map((kind) => (
        <option key={kind}>{kind}</option>
      ))}
    </select>
  );
}

function ListEditor({ path }: { path: Path }): ReactNode {
  const items = listAt(useValue(path), []);
  const fresh = NEW_ITEMS[String(path.at(-1))];
  const noun = fresh?.noun ?? "step";
  const add = fresh ? (
    <AddButton label={`Add ${noun}`} onClick={() => setField(path, [...items, fresh.start])} />
  ) : (
    <AddStep path={path} count={items.length} />
  );
  return (
    <Section path={path} action={add}>
      {items.map((item, index) => (
        <div key={index} className="item" role="group" aria-label={`${noun} ${index + 1}`}>
          <div>
            <Group path={[...path, index]} />
          </div>
          <button
            className="icon-button"
            aria-label={`Move ${noun} ${index + 1} up`}
            disabled={index === 0}
            onClick={() => setField(path, items.toSpliced(index - 1, 2, item, items[index - 1]!))}
          >
            <ArrowUp size={14} />
          </button>
          <RemoveButton label={`Remove ${noun} ${index + 1}`} onClick={() => setField([...path, index], undefined)} />
        </div>
      ))}
      <ProblemsAt path={path} exact />
    </Section>
  );
}

function FormChoice({ path, forms }: { path: Path; forms: Form[] }): ReactNode {
  const value = useValue(path);
  const form = formOf(forms, value);
  const choose = (label: string): void =>
    edit((design) => {
      const changed = setIn(design, path, forms.find((each) => each.label === label)!.start);
      const over = [...path.slice(0, -1), "input_variable"];
      return path.at(-1) === "lut" && getIn(design, over) === undefined ? setIn(changed, over, "current") : changed;
    });
  const chooser = (
    <select
      aria-label={`Form of ${fieldOf(path).title}`}
      value={form.label}
      onChange={({ target }) => choose(target.value)}
    >
      {forms.map(({ label }) => (
        <option key={label}>{label}</option>
      ))}
    </select>
  );
  const isFixed = form === forms[0] && form.start !== undefined;
  return (
    <Section path={path} action={chooser}>
      {isObject(value) ? (
        path.at(-1) === "lut" ? (
          <LutEditor path={path} />
        ) : (
          <Group path={path} />
        )
      ) : isFixed ? (
        <Row path={path} />
      ) : (
        <ProblemsAt path={path} />
      )}
    </Section>
  );
}

export function FieldEditor({ path }: { path: Path }): ReactNode {
  const key = String(path.at(-1));
  const kind = useDesign(({ design }) =>
    path.length === 3 && path[0] === "parts" ? kindOf(design, String(path[1])) : undefined,
  );
  const forms = kind && FORMS[kind]?.[key];
  if (forms) return <FormChoice path={path} forms={forms} />;
  if (key === "states") return <StatesEditor path={path} />;
  if (key === "lut") return <LutEditor path={path} />;
  if (key === "steps" || key in NEW_ITEMS) return <ListEditor path={path} />;
  return (
    <>
      <Row path={path} />
      {key === "input_file" && <AddButton label="Choose a file…" onClick={() => void supplyFile(path)} />}
    </>
  );
}

/** A form for the object at `path`: its keys in the schema's order, then any that the schema does not know. */
export function Group({ path }: { path: Path }): ReactNode {
  const value = useValue(path);
  const known = fieldOf(path).keys ?? [];
  const shown = known.filter(
    (key) => !HIDDEN.has(key) && !(key === "type" && path.at(-1) === "workload" && getIn(value, [key]) === "steps"),
  );
  const strays = isObject(value) ? Object.keys(value).filter((key) => !known.includes(key)) : [];
  return (
    <>
      <ProblemsAt path={path} exact />
      {shown.map((key) => (
        <FieldEditor key={key} path={[...path, key]} />
      ))}
      {strays.map((key) => (
        <Row key={key} path={[...path, key]} />
      ))}
    </>
  );
}
