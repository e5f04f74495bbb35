import { Plus, X, type LucideIcon } from "lucide-react";
import { useState, type ComponentProps, type KeyboardEvent, type ReactNode } from "react";

interface TextInputProps {
  value: string;
  label: string;
  onCommit(text: string): void;
  placeholder?: string;
  invalid?: boolean;
  className?: string;
  id?: string;
  describedBy?: string;
  multiline?: boolean;
  list?: string;
  disabled?: boolean;
}

/** Edits a draft, which Enter or leaving the field commits as one undo step, and Escape drops. */
export function TextInput({
  value,
  label,
  onCommit,
  invalid,
  describedBy,
  multiline,
  ...rest
}: TextInputProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const commit = (): void => {
    if (draft !== undefined && draft.trim() !== value) onCommit(draft.trim());
    setDraft(undefined);
  };
  const press = (event: KeyboardEvent): void => {
    if (event.key === "Escape") setDraft(undefined);
    else if (event.key === "Enter" && !multiline) commit();
  };
  const Element = multiline ? "textarea" : "input";
  return (
    <Element
      {...rest}
      aria-label={label}
      aria-invalid={invalid}
      aria-describedby={describedBy}
      data-draft={draft === undefined ? undefined : true}
      spellCheck={false}
      autoComplete="off"
      value={draft ?? value}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={commit}
      onKeyDown={press}
    />
  );
}

type ButtonProps = ComponentProps<"button"> & { label: string };

export function IconButton({ icon: Icon, label, ...rest }: ButtonProps & { icon: LucideIcon }): ReactNode {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      <Icon size={15} />
    </button>
  );
}

export function RemoveButton(props: ButtonProps): ReactNode {
  return <IconButton icon={X} {...props} />;
}

export function LinkButton({ icon: Icon = Plus, label, ...rest }: ButtonProps & { icon?: LucideIcon }): ReactNode {
  return (
    <button type="button" className="link-button" {...rest}>
      <Icon size={13} aria-hidden /> {label}
    </button>
  );
}

interface SegmentedProps<T> {
  label: string;
  options: readonly (readonly [T, string])[];
  value: T;
  onChange(value: T): void;
}

export function Segmented<T>({ label, options, value, onChange }: SegmentedProps<T>): ReactNode {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button type="button" key={text} aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}
