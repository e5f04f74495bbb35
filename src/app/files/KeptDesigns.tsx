import { Copy, Trash2 } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import { IconButton, TextInput } from "../controls";
import { Dialog } from "../shell/Dialog";
import { showDialog } from "../store/view";
import { deleteKept, duplicateKept, openKept, refreshEntries, renameKept, useStorage } from "./storage";

export default function KeptDesigns(): ReactNode {
  const { entries, openId } = useStorage();
  useEffect(() => void refreshEntries(), []);
  const open = (id: string): void => {
    showDialog(undefined);
    void openKept(id);
  };
  return (
    <Dialog
      title="Your designs"
      note="They are kept in this browser as you edit. Click a name to change it."
      size="wide"
    >
      {entries.length === 0 && <p className="empty">A design appears here as soon as you edit it.</p>}
      <ul className="kept">
        {entries.map((entry) => (
          <li key={entry.id} aria-label={entry.name}>
            <TextInput
              className="quiet"
              label="Name"
              value={entry.name}
              onCommit={(name) => void renameKept(entry.id, name)}
            />
            <small className="muted">
              {entry.id === openId && "open · "}
              {new Date(entry.savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}
            </small>
            <button className="button" onClick={() => open(entry.id)}>
              Open
            </button>
            <IconButton icon={Copy} label="Duplicate" onClick={() => void duplicateKept(entry.id)} />
            <IconButton icon={Trash2} label="Delete" onClick={() => void deleteKept(entry)} />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
