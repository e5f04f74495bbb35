import type { ReactNode } from "react";
import { RemoveButton } from "../inspector/inputs";
import { dismiss, useMessages } from "../store/messages";

export function Messages(): ReactNode {
  const messages = useMessages((state) => state.messages);
  return (
    <div className="messages">
      {messages.map(({ id, tone, title, details }) => (
        <div key={id} className={`message message-${tone}`} role={tone === "error" ? "alert" : "status"}>
          <div>
            <strong>{title}</strong>
            {details.map((detail, index) => (
              <p key={index}>{detail}</p>
            ))}
          </div>
          <RemoveButton label="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
    </div>
  );
}
