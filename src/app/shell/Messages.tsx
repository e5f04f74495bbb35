import type { ReactNode } from "react";
import { RemoveButton } from "../controls";
import { dismiss, useMessages } from "../store/messages";
import { useFileProgress } from "../store/simulator";

function FileProgress(): ReactNode {
  const { file, share } = useFileProgress();
  if (share >= 1) return null;
  return (
    <label className="message">
      Reading {file}… <progress value={share} />
    </label>
  );
}

export function Messages(): ReactNode {
  const messages = useMessages((state) => state.messages);
  return (
    <div className="messages" aria-live="polite">
      <FileProgress />
      {messages.map(({ id, tone, title, details, action }) => (
        <div key={id} className={`message message-${tone}`} role={tone === "error" ? "alert" : "status"}>
          <div>
            <strong>{title}</strong>
            {details.map((detail, index) => (
              <p key={index}>{detail}</p>
            ))}
          </div>
          {action && (
            <button
              className="button"
              onClick={() => {
                dismiss(id);
                action.run();
              }}
            >
              {action.label}
            </button>
          )}
          <RemoveButton label="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
    </div>
  );
}
