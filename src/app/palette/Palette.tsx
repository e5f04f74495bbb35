import { useState, type ReactNode } from "react";
import { iconOf } from "../parts";
import { DRAG_TYPE, TEMPLATES, addFromTemplate, type Template } from "./templates";

function Item({ template }: { template: Template }): ReactNode {
  const Icon = iconOf(template.part.kind);
  return (
    <button
      className="palette-item"
      title="Drag onto the canvas, or click to add"
      draggable
      onDragStart={(event) => event.dataTransfer.setData(DRAG_TYPE, template.label)}
      onClick={() => addFromTemplate(template)}
    >
      <Icon size={15} aria-hidden />
      {template.label}
    </button>
  );
}

export function Palette(): ReactNode {
  const [query, setQuery] = useState("");
  const found = TEMPLATES.filter(({ group, label, part }) =>
    `${group} ${label} ${part.kind}`.toLowerCase().includes(query.trim().toLowerCase()),
  );
  return (
    <nav className="palette" aria-label="Parts">
      <input
        type="search"
        placeholder="Search parts"
        aria-label="Search parts"
        value={query}
        onChange={(event) => setQuery(event.target.value)}
      />
      {[...new Set(found.map(({ group }) => group))].map((group) => (
        <section key={group}>
          <h2>{group}</h2>
          {found.map((template) => template.group === group && <Item key={template.label} template={template} />)}
        </section>
      ))}
      {found.length === 0 && <p className="empty">No part matches.</p>}
    </nav>
  );
}
