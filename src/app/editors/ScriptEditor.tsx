import { useEffect, useRef, useState, type ReactNode } from "react";
import { SEVERITIES, createEditor, monaco, updateText } from "./monaco";
import "monaco-editor/languages/definitions/typescript/register";
import { ModuleKind, ScriptTarget, typescriptDefaults } from "monaco-editor/languages/features/typescript/register";
import type { Design } from "../../design/document";
import { getIn, setIn } from "../../design/json";
import { scriptDeclarations } from "../../firmware/script/declarations";
import { embeddedContent } from "../../formats/embeddedFiles";
import { decodeText } from "../../formats/text";
import { energyByLine } from "../../simulation/segmentGraph";
import { describeCost, describeShare, totalEnergy } from "../firmware/costs";
import { useFirmware } from "../firmware/useFirmware";
import { currentDesign, edit, useDesign } from "../store/design";
import { useProblems } from "../store/problems";
import { useIsStale } from "../store/run";
import { useView } from "../store/view";

type Editor = monaco.editor.IStandaloneCodeEditor;

const TYPING_PAUSE_MS = 500;
const HEAVY_SHARE = 0.25;

// The sandbox has the language's own objects and nothing of the browser's.
typescriptDefaults.setCompilerOptions({
  target: ScriptTarget.ESNext,
  module: ModuleKind.ESNext,
  lib: ["lib.esnext.d.ts"],
  strictNullChecks: true,
  allowNonTsExtensions: true,
});

function textOf(design: Design, file: string): string {
  const content = embeddedContent(design, file) ?? "";
  return (typeof content === "string" ? content : decodeText(content)).replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

/** Keeps the editor's text and the design's file in step. Returns what ends that. */
function sync(editor: Editor, file: string): () => void {
  const model = editor.getModel()!;
  const { sessionId } = useDesign.getState();
  let gesture = {};
  let timer: number | undefined;
  const apply = (): void => {
    clearTimeout(timer);
    timer = undefined;
    const text = model.getValue();
    if (sessionId !== useDesign.getState().sessionId || text === textOf(currentDesign(), file)) return;
    edit((design) => setIn(design, ["files", file], { text }), gesture);
    // A lesson may have locked the file.
    updateText(model, textOf(currentDesign(), file));
  };
  editor.onDidChangeModelContent(() => {
    clearTimeout(timer);
    timer = window.setTimeout(apply, TYPING_PAUSE_MS);
  });
  editor.onDidBlurEditorText(() => {
    if (timer !== undefined) apply();
    gesture = {};
  });
  const stop = useDesign.subscribe((now, before) => {
    if (getIn(now.design, ["files", file]) !== getIn(before.design, ["files", file]))
      updateText(model, textOf(now.design, file));
  });
  return () => {
    stop();
    clearTimeout(timer);
  };
}

function lineRange(editor: Editor, wanted: number): monaco.Range {
  const model = editor.getModel()!;
  const line = Math.max(1, Math.min(wanted, model.getLineCount()));
  return new monaco.Range(line, model.getLineFirstNonWhitespaceColumn(line) || 1, line, model.getLineMaxColumn(line));
}

/** A script with completion from the design, its problems, and the energy of each line that waits. */
export default function ScriptEditor({ file, part }: { file: string; part: string }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<Editor>();
  const specs = useDesign((state) => state.analysis.specs);
  const problems = useProblems((state) => state.problems);
  const place = useView((state) => state.script);
  const isStale = useIsStale();
  const latest = useFirmware();
  const report = isStale ? undefined : latest;

  useEffect(() => {
    const model = monaco.editor.createModel(textOf(currentDesign(), file), "typescript", monaco.Uri.file("script.ts"));
    const created = createEditor(host.current!, model, `The script ${file}`);
    const stop = sync(created, file);
    setEditor(created);
    return () => {
      stop();
      created.dispose();
      model.dispose();
    };
  }, [file]);
  useEffect(() => {
    typescriptDefaults.setExtraLibs([{ content: scriptDeclarations(specs, part), filePath: "milliwatt.d.ts" }]);
  }, [specs, part]);
  useEffect(() => {
    if (!editor?.getModel() || place?.file !== file || place.line === undefined) return;
    editor.setSelection(lineRange(editor, place.line));
    editor.revealLineInCenter(place.line);
  }, [editor, place, file]);
  useEffect(() => {
    if (!editor?.getModel()) return;
    const all = [...problems, ...(report?.fault ? [{ ...report.fault, severity: "error" as const }] : [])];
    const markers = all.flatMap(({ place: at, severity, message }) =>
      at?.file === file ? [{ ...lineRange(editor, at.line ?? 1), severity: SEVERITIES[severity], message }] : [],
    );
    monaco.editor.setModelMarkers(editor.getModel()!, "design", markers);
  }, [editor, problems, report, file]);
  useEffect(() => {
    if (!editor?.getModel() || !report) return undefined;
    const totalMj = totalEnergy(report.segments);
    const costs = energyByLine(report.segments).filter((cost) => cost.file === file && cost.count > 0);
    const decorations = editor.createDecorationsCollection(
      costs.map((cost) => ({
        range: lineRange(editor, cost.line),
        options: {
          after: {
            content: `   ${describeCost(cost)} (${describeShare(cost.energyMj, totalMj)})`,
            inlineClassName: `line-cost ${cost.energyMj > HEAVY_SHARE * totalMj ? "heavy" : ""}`,
            cursorStops: monaco.editor.InjectedTextCursorStops.Left,
          },
        },
      })),
    );
    return () => decorations.clear();
  }, [editor, report, file]);

  return <div className="editor-host" ref={host} />;
}
