import { useEffect, useRef, useState, type ReactNode } from "react";
import { JsonSync } from "./jsonSync";
import { createEditor, monaco } from "./monaco";
import { jsonDefaults } from "monaco-editor/languages/features/json/register";
import { setIn } from "../../design/json";
import { PART_KINDS } from "../../design/kinds";
import { designSchema } from "../../design/schema/design";
import { toJsonSchema } from "../../design/schema/jsonSchema";

// Of a union, Monaco offers only the options that fit best, which would hide every kind that still lacks a key.
const KIND = ["properties", "parts", "additionalProperties", "properties", "kind"];
const schema = setIn(toJsonSchema(designSchema), KIND, { enum: PART_KINDS });

// The design's own problems are marked in place of the JSON Schema's, which cannot judge units or wiring.
jsonDefaults.setDiagnosticsOptions({
  validate: true,
  allowComments: true,
  trailingCommas: "ignore",
  schemaValidation: "ignore",
  schemas: [{ uri: "milliwatt:design", fileMatch: ["*"], schema }],
});

export default function JsonEditor(): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const sync = useRef<JsonSync>(undefined);
  const [fault, setFault] = useState<string>();
  useEffect(() => {
    const model = monaco.editor.createModel("", "json");
    const editor = createEditor(host.current!, model, "The design as JSON");
    const created = (sync.current = new JsonSync(editor, setFault));
    return () => [created, editor, model].forEach((each) => each.dispose());
  }, []);
  return (
    <div className="editor">
      <div className="editor-host" ref={host} />
      {fault && (
        <div className="banner" role="status">
          <span>{fault} The design keeps its last whole version.</span>
          <button className="button" onClick={() => sync.current!.discardDraft()}>
            Discard my typing
          </button>
        </div>
      )}
    </div>
  );
}
