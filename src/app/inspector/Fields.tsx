import { ChartLine, FolderOpen, Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { freeName, kindOf } from "../../design/document";
import { setWithSharedLight } from "../../design/edits";
import { getIn, isObject, listAt, objectAt, renameKey, setIn, type Path } from "../../design/json";
import { LinkButton, RemoveButton, TextInput } from "../controls";
import { importInto, previewEmbedded } from "../files/supply";
import { withPrograms } from "../firmware/withPrograms";
import { edit, setField, useDesign } from "../store/design";
import { showScript } from "../store/view";
import { FORMS, NEW_ITEMS, formOf, type Form } from "./forms";
import { ProblemsAt, Row, Section, ValueInput, fieldOf, useValue } from "./inputs";
import { LutEditor } from "./LutEditor";
import { Sortable } from "./Sortable";
import { StatesEditor } from "./StatesEditor";
import { StepsEditor } from "./StepsEditor";

/** Keys that the place in the form already tells, or that hold whatever a MESSY file had. */
const HIDDEN = new Set(["kind", "messy"]);

function ListEditor({ path }: { path: Path }): ReactNode {
  const items = listAt(useValue(path), []);
  const { noun, start } = NEW_ITEMS[String(path.at(-1))]!;
  return (
    <Section
      path={path}
      action={<LinkButton label={`Add ${noun}`} onClick={() => setField(path, [...items, start(items)])} />}
    >
      <Sortable path={path} noun={noun}>
        {(index) => <Group path={[...path, index]} />}
      </Sortable>
      <ProblemsAt path={path} exact />
    </Section>
  );
}

function FormChoice({ path, forms }: { path: Path; forms: Form[] }): ReactNode {
  const value = useValue(path);
  const form = formOf(forms, value);
  const choose = ({ start, choose: make }: Form): void => {
    if (make) return make(String(path[1]));
    edit((design) => {
      // A panel keeps its curve under another light.
      const curve = isObject(start) ? getIn(value, ["lut"]) : undefined;
      const changed = setWithSharedLight(design, path, curve === undefined ? start : setIn(start, ["lut"], curve));
      const over = [...path.slice(0, -1), "input_variable"];
      return path.at(-1) === "lut" && getIn(design, over) === undefined ? setIn(changed, over, "current") : changed;
    });
  };
  const chooser = (
    <select
      aria-label={`Form of ${fieldOf(path).title}`}
      value={form.label}
      onChange={({ target }) => choose(forms[target.selectedIndex]!)}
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

function FieldEditor({ path }: { path: Path }): ReactNode {
  const key = String(path.at(-1));
  const kind = useDesign(({ design }) =>
    path.length === 3 && path[0] === "parts" ? kindOf(design, String(path[1])) : undefined,
  );
  const forms = kind && FORMS[kind]?.[key];
  if (forms) return <FormChoice path={path} forms={forms} />;
  if (key === "states") return <StatesEditor path={path} />;
  if (key === "lut") return <LutEditor path={path} />;
  if (key === "steps") return <StepsEditor path={path} />;
  if (Object.hasOwn(NEW_ITEMS, key)) return <ListEditor path={path} />;
  if (key === "file") return <ProgramRow path={path} />;
  if (path.at(-2) === "script" && (key === "series" || key === "parameters")) return <NamedValues path={path} />;
  if (key === "input_file") return <FileRow path={path} />;
  if (fieldOf(path).control !== "group") return <Row path={path} />;
  return (
    <Section path={path}>
      <Group path={path} />
    </Section>
  );
}

function ProgramRow({ path }: { path: Path }): ReactNode {
  const file = String(useValue(path));
  const isElf = useValue([...path.slice(0, -1), "type"]) === "elf";
  return (
    <>
      <Row path={path} />
      <div className="spread-row">
        <LinkButton
          icon={FolderOpen}
          label="Choose a file…"
          onClick={() => withPrograms((each) => each.chooseProgram(String(path[1])))}
        />
        {!isElf && <LinkButton icon={Pencil} label="Edit the script" onClick={() => showScript({ file })} />}
      </div>
    </>
  );
}

/** A script's series or parameters, under names of the user's choosing. */
function NamedValues({ path }: { path: Path }): ReactNode {
  const values = objectAt(useValue(path), []);
  const isSeries = path.at(-1) === "series";
  const isTaken = (name: string): boolean => Object.hasOwn(values, name);
  const add = (): void =>
    setField([...path, freeName(isSeries ? "data" : "value", isTaken)], isSeries ? { input_file: "data.csv" } : 1);
  return (
    <Section path={path} action={<LinkButton label={isSeries ? "Add series" : "Add parameter"} onClick={add} />}>
      {Object.keys(values).map((name) => (
        <div key={name}>
          <div className="spread-row">
            <TextInput
              label={`Name of ${name}`}
              value={name}
              onCommit={(to) => to && !isTaken(to) && setField(path, renameKey(values, name, to))}
            />
            {!isSeries && <ValueInput path={[...path, name]} label={`Value of ${name}`} />}
            <RemoveButton label={`Remove ${name}`} onClick={() => setField([...path, name], undefined)} />
          </div>
          {isSeries ? <Group path={[...path, name]} /> : <ProblemsAt path={[...path, name]} />}
        </div>
      ))}
    </Section>
  );
}

function FileRow({ path }: { path: Path }): ReactNode {
  const name = String(useValue(path));
  const isEmbedded = useValue(["files", name]) !== undefined;
  const series = path.slice(0, -1);
  return (
    <>
      <Row path={path} />
      <div className="spread-row">
        <LinkButton icon={FolderOpen} label="Choose a file…" onClick={() => importInto(series)} />
        {isEmbedded && <LinkButton icon={ChartLine} label="Preview…" onClick={() => previewEmbedded(name, series)} />}
      </div>
    </>
  );
}

/** A form for the object at `path`: its keys in the schema's order, then any that the schema does not know. */
export function Group({ path }: { path: Path }): ReactNode {
  const value = useValue(path);
  const known = fieldOf(path).keys ?? [];
  const isReplacedByCurve = (key: string): boolean =>
    key === "efficiency" && getIn(value, ["lut"]) !== undefined && getIn(value, [key]) === undefined;
  const shown = known.filter(
    (key) => !HIDDEN.has(key) && !(key === "type" && path.at(-1) === "workload") && !isReplacedByCurve(key),
  );
  const strays = isObject(value) ? Object.keys(value).filter((key) => !known.includes(key)) : [];
  // A library part's description names its sources and estimates, which belong before its figures.
  const leading = ["period", "repeat", ...(path.length === 2 && getIn(value, ["description"]) ? ["description"] : [])];
  if (!known.includes("input_file")) shown.sort((a, b) => Number(leading.includes(b)) - Number(leading.includes(a)));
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
