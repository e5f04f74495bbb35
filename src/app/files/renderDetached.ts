import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";

/** The elements that `content` renders to, for a file. Building them as elements keeps users' text as text. */
export function renderDetached(content: ReactNode): Node {
  const host = document.createElement("div");
  const root = createRoot(host);
  flushSync(() => root.render(content));
  const copy = host.firstChild!.cloneNode(true);
  root.unmount();
  return copy;
}
