import { Plus, X } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { getIn, startsWith, type Json, type Path } from "../../design/json";
import { bareUnit, parseQuantity } from "../../design/quantity";
import { designSchema } from "../../design/schema/design";
import { fieldAt, type Field } from "../../design/schema/inspect";
import { setField, useDesign } from "../store/design";
import { useProblems } from "../store/problems";
import { useView } from "../store/view";
import { namesFor } from "./references";

export function useValue(path: Path): Json | undefined {
  return useDesign(({ design }) => getIn(design, path));
}

export function fieldOf(path: Path): Field {
  return fieldAt(designSchema, useDesign.getState().design, path) ?? { control: "other", required: false };
}

export function asText(value: Json | undefined): string {
  return value === undefined ? "" : typeof value === "string" ? value : JSON.stringify(value);
}

/** A plain number is stored as a number, and anything else as it was typed. */
export function fromText(text: string): Json {
  return text === "true" || text === "false"
    ? text === "true"
    : String(Number(text)) === text && Number.isFinite(Number(text))
      ? Number(text)
      : text;
}

interface TextInputProps {
  value: string;
  label: string;
  onCommit(text: string): void;
  placeholder?: string;
  invalid?: boolean;
  className?: string;
}

/** Edits a draft, which Enter or leaving the field commits as one undo step, and Escape drops. */
export function TextInput({ value, label, onCommit, invalid, ...rest }: TextInputProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const commit = (): void => {
    if (draft !== undefined && draft.trim() !== value) onCommit(draft.trim());
    setDraft(undefined);
  };
  return (
    <input
      {...rest}
      aria-label={label}
      aria-invalid={invalid}
      spellCheck={false}
      value={draft ?? value}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setDraft(undefined))}
    />
  );
}

/** The control for the single value at `path`, as the schema describes it. `unset` labels the empty choice. */
export function ValueInput({ path, label, unset = "none" }: { path: Path; label: string; unset?: string }): ReactNode {
  const value = useValue(path);
  const names = useDesign(useShallow(({ design }) => namesFor(design, path)));
  const invalid = useProblems(({ problems }) =>
    problems.some((each) => each.severity === "error" && each.path.join() === path.join()),
  );
  const { control, dimension, choices, fallback, required } = fieldOf(path);
  const text = asText(value);
  const options = names ?? choices;
  if (options) {
    return (
      <select
        aria-label={label}
        aria-invalid={invalid}
        value={text || asText(fallback)}
        onChange={({ target }) => setField(path, target.value || undefined)}
      >
        {fallback === undefined && (!required || !text) && <option value="">{unset}</option>}
        {[...new Set([...options, text || asText(fallback)])].map(
          (option) => option && <option key={option}>{option}</option>,
        )}
      </select>
    );
  }
  const isWords = control === "text" && !["min", "max", "equals"].includes(String(path.at(-1)));
  const read = (typed: string): Json =>
    control === "list"
      ? typed
          .split(/[\s,;]+/)
          .filter(Boolean)
          .map(fromText)
      : isWords
        ? typed
        : fromText(typed);
  const isBare =
    dimension &&
    parseQuantity(value ?? fallback ?? 0, "number").error === undefined &&
    !/^0x/.test(asText(value ?? fallback));
  return (
    <span className="with-unit" data-unit={isBare ? bareUnit(dimension) : undefined}>
      <TextInput
        label={label}
        invalid={invalid}
        value={Array.isArray(value) ? value.map(asText).join(", ") : text}
        placeholder={Array.isArray(fallback) ? "" : asText(fallback)}
        // An emptied cell of a list stays in place, so that its neighbours do not shift.
        onCommit={(typed) => setField(path, typed === "" && typeof path.at(-1) === "string" ? undefined : read(typed))}
      />
    </span>
  );
}

/** The problems at `path` and, unless `exact`, below it. Scrolls into view when one of them is clicked elsewhere. */
export function ProblemsAt({ path, exact }: { path: Path; exact?: boolean }): ReactNode {
  const covers = (other: Path): boolean => startsWith(other, path) && (!exact || other.length === path.length);
  const problems = useProblems(useShallow((state) => state.problems.filter((problem) => covers(problem.path))));
  const focus = useView((state) => (state.focus && covers(state.focus) ? state.focus : undefined));
  const first = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    if (focus) first.current?.scrollIntoView({ block: "center" });
  }, [focus]);
  return problems.map((problem, index) => (
    <p key={index} ref={index === 0 ? first : undefined} className={`field-problem ${problem.severity}`}>
      {problem.message}
    </p>
  ));
}

export function Row({ path }: { path: Path }): ReactNode {
  const { title = String(path.at(-1)), help } = fieldOf(path);
  return (
    <>
      <label className="row" title={help}>
        <span>{title}</span>
        <ValueInput path={path} label={title} />
      </label>
      <ProblemsAt path={path} />
    </>
  );
}

export function RemoveButton({ label, onClick }: { label: string; onClick(): void }): ReactNode {
  return (
    <button className="icon-button" aria-label={label} title={label} onClick={onClick}>
      <X size={14} />
    </button>
  );
}

export function AddButton({ label, onClick }: { label: string; onClick(): void }): ReactNode {
  return (
    <button className="link-button" onClick={onClick}>
      <Plus size={13} aria-hidden /> {label}
    </button>
  );
}

export function Section({
  path,
  action,
  children,
}: {
  path: Path;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const { title, help } = fieldOf(path);
  return (
    <section className="section" aria-label={title}>
      <header>
        <h3 title={help}>{title}</h3>
        {action}
      </header>
      {children}
    </section>
  );
}
