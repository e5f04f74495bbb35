import { Dialog as Radix } from "radix-ui";
import { useState, type DragEvent, type ReactNode } from "react";
import { RemoveButton } from "../controls";
import { showDialog } from "../store/view";

interface DialogProps {
  title: string;
  note: string;
  size?: "wide" | "full";
  /** For a dialog whose content says what it is. */
  bare?: boolean;
  /** Takes files that are dropped while it is open, in place of the app. */
  onDrop?(event: DragEvent): void;
  children: ReactNode;
}

/** A message, such as one that offers to undo a deletion, can be clicked without closing the dialog. */
function keepOpenForMessages(event: Event): void {
  if (event.target instanceof Element && event.target.closest(".message")) event.preventDefault();
}

/** The first field would otherwise be selected, ready to be overwritten by a stray key. */
function focusDialogItself(event: Event): void {
  event.preventDefault();
  (event.target as HTMLElement).focus();
}

export function Dialog({ title, note, size, bare, onDrop, children }: DialogProps): ReactNode {
  const [opener] = useState(document.activeElement);
  // A command that the dialog ran may have put the focus where it wants it.
  const returnFocus = (event: Event): void => {
    event.preventDefault();
    if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
  };
  return (
    <Radix.Root open onOpenChange={() => showDialog(undefined)}>
      <Radix.Overlay className="overlay" onDrop={onDrop} />
      <Radix.Content
        className={`dialog ${size ?? ""} ${bare ? "bare" : ""}`}
        onDrop={onDrop}
        // A large dialog holds work, which a stray click must not discard.
        onInteractOutside={size ? (event) => event.preventDefault() : keepOpenForMessages}
        onOpenAutoFocus={bare ? undefined : focusDialogItself}
        onCloseAutoFocus={returnFocus}
      >
        <header className={bare ? "visually-hidden" : undefined}>
          <Radix.Title>{title}</Radix.Title>
          <Radix.Description className="muted">{note}</Radix.Description>
        </header>
        {children}
        {!bare && <RemoveButton label="Close" className="icon-button close" onClick={() => showDialog(undefined)} />}
      </Radix.Content>
    </Radix.Root>
  );
}
