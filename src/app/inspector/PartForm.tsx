import { X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { setsVoltage } from "../../design/connect";
import { getPart, kindOf, roleIn, wiredTo, type Design } from "../../design/document";
import { objectAt, setIn, startsWith, type Path } from "../../design/json";
import { servedParts } from "../../design/wiring";
import { LinkButton } from "../controls";
import { viewOf } from "../kinds";
import type { Alternatives } from "../kinds/view";
import { edit, useDesign } from "../store/design";
import { useProblems } from "../store/problems";
import { useView } from "../store/view";
import { CurvesEditor } from "./CurvesEditor";
import { FieldEditor, Group, HIDDEN_KEYS } from "./Fields";
import { ProblemsAt, Row, Section, fieldOf, useValue } from "./inputs";
import { LutEditor } from "./LutEditor";
import { FormSelect } from "./VariantChoice";

type Entry = string | Alternatives;

const nameOf = (entry: Entry): string => (typeof entry === "string" ? entry : entry.title);
const keysOf = (entry: Entry): string[] =>
  typeof entry === "string" ? [entry] : entry.ways.flatMap((way) => way.keys);

function withoutKeys(design: Design, part: Path, keys: string[]): Design {
  return keys.reduce((result, key) => setIn(result, [...part, key], undefined), design);
}

/** Whether one of these keys of a part is set, has a problem or was asked for. */
function useIsInUse(part: Path, keys: string[]): boolean {
  const given = objectAt(useValue(part), []);
  const isWithin = (path: Path = []): boolean => startsWith(path, part) && keys.includes(String(path[part.length]));
  const hasProblem = useProblems(({ problems }) => problems.some(({ path }) => isWithin(path)));
  const isFocused = useView(({ focus }) => isWithin(focus));
  return hasProblem || isFocused || keys.some((key) => given[key] !== undefined);
}

/** The editors of keys that fill their section of alternatives, and so need no heading of their own. */
const WHOLE_SECTION: Record<string, (props: { path: Path }) => ReactNode> = {
  lut: LutEditor,
  efficiency_curves: CurvesEditor,
  curve: Group,
};

function AlternativesEditor({ part, entry }: { part: Path; entry: Alternatives }): ReactNode {
  const given = objectAt(useValue(part), []);
  const { title, ways } = entry;
  const way = ways.findLast(({ keys }) => given[keys[0]!] !== undefined) ?? ways[0]!;
  const shown = new Set([...way.keys, ...keysOf(entry).filter((key) => given[key] !== undefined)]);
  const leading = [...part, way.keys[0]!];
  const isWhole = Object.hasOwn(WHOLE_SECTION, way.keys[0]!);
  const isPlain = !isWhole && shown.size === 1;
  const choose = ({ start }: typeof way): void =>
    edit((design) => {
      const cleared = withoutKeys(design, part, keysOf(entry));
      return setIn(cleared, part, { ...objectAt(cleared, part), ...start });
    });
  return (
    <Section
      title={title}
      path={isPlain || isWhole ? leading : undefined}
      isPlain={isPlain}
      action={<FormSelect path={leading} title={title} options={ways} value={way} onChange={choose} />}
    >
      {[...shown].map((key) => {
        const Editor = isPlain ? ProblemsAt : (WHOLE_SECTION[key] ?? FieldEditor);
        return <Editor key={key} path={[...part, key]} />;
      })}
    </Section>
  );
}

function useApplies(name: string, entry: Entry): boolean {
  return useDesign(({ design }) => {
    const part = getPart(design, name);
    return !part || (viewOf(kindOf(design, name)).form.onlyIf?.[nameOf(entry)]?.(part, design) ?? true);
  });
}

/** One that has no effect shows only while it is set. It can be removed at a click if that draws a warning. */
function EntryEditor({ name, entry }: { name: string; entry: Entry }): ReactNode {
  const [part, keys] = [["parts", name], keysOf(entry)];
  const applies = useApplies(name, entry);
  const isInUse = useIsInUse(part, keys);
  const isWarnedOf = useProblems(({ byPart }) =>
    byPart.get(name)?.some(({ path }) => path.length === 3 && keys.includes(String(path[2]))),
  );
  if (!applies && !isInUse) return null;
  return (
    <>
      {typeof entry === "string" ? (
        <FieldEditor path={[...part, entry]} />
      ) : (
        <AlternativesEditor {...{ part, entry }} />
      )}
      {!applies && isWarnedOf && (
        <LinkButton
          icon={X}
          label={`Remove the ${(fieldOf([...part, nameOf(entry)]).title ?? nameOf(entry)).toLowerCase()}`}
          onClick={() => edit((design) => withoutKeys(design, part, keys))}
        />
      )}
    </>
  );
}

function Fold({ name, title, keys }: { name: string; title: string; keys: string[] }): ReactNode {
  const isInUse = useIsInUse(["parts", name], keys);
  const [wasInUse, setWasInUse] = useState(isInUse);
  const [isOpen, setIsOpen] = useState(isInUse);
  // It opens when a key comes into use, and never closes under the user's hands.
  if (isInUse !== wasInUse) {
    setWasInUse(isInUse);
    setIsOpen(isOpen || isInUse);
  }
  return (
    <details className="fold" open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && keys.map((key) => <EntryEditor key={key} name={name} entry={key} />)}
    </details>
  );
}

/** A converter's setting is a key of the part that it holds at that voltage. */
function OutputVoltage({ name }: { name: string }): ReactNode {
  const held = useDesign(({ design }) => {
    const [served] = (setsVoltage(design, name) && servedParts(design).get(name)) || [];
    const role = roleIn(design, served);
    return role === "store" ? wiredTo(design, name, "power") : role === "source" ? undefined : served;
  });
  return held !== undefined && <Row path={["parts", held, "vref"]} title="Output voltage" />;
}

/** A part's keys as its kind lays them out, and then any that the schema does not know. */
export function PartForm({ name }: { name: string }): ReactNode {
  const path = ["parts", name];
  const given = objectAt(useValue(path), []);
  const { first, folds = {} } = useDesign(({ design }) => viewOf(kindOf(design, name)).form);
  const known = fieldOf(path).keys ?? [];
  const placed = new Set([...HIDDEN_KEYS, "description", ...first.flatMap(keysOf), ...Object.values(folds).flat()]);
  const others = known.filter((key) => !placed.has(key));
  const description = known.includes("description") && <Row path={[...path, "description"]} />;
  const [wire, ...figures] = first.map((entry) => <EntryEditor key={nameOf(entry)} name={name} entry={entry} />);
  return (
    <>
      <ProblemsAt path={path} exact />
      {/* A library part's description names its sources and estimates, which belong before its figures. */}
      {given.description !== undefined && description}
      {wire}
      <OutputVoltage name={name} />
      {figures}
      {Object.entries({ ...folds, ...(others.length > 0 && { More: others }) }).map(([title, keys]) => (
        <Fold key={title} {...{ name, title, keys }} />
      ))}
      {given.description === undefined && description}
      {Object.keys(given).map((key) => !known.includes(key) && <Row key={key} path={[...path, key]} />)}
    </>
  );
}
