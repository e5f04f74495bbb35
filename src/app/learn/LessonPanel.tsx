import { Check, Download, Lightbulb, Share2, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { listAt, textAt } from "../../design/json";
import { LinkButton, TextInput } from "../controls";
import { downloadDesign } from "../files/save";
import { ProblemsAt, asText, useValue } from "../inspector/inputs";
import { Verdict } from "../results/Checks";
import { useVerdicts } from "../results/useVerdicts";
import { setField, useDesign } from "../store/design";
import { showDialog, showTab } from "../store/view";
import { useHints } from "./teaching";

function ForStudent(): ReactNode {
  const lesson = useValue(["lesson"]);
  const checks = listAt(useValue(["checks"]), []);
  const verdicts = useVerdicts();
  const shown = useHints((state) => state.shown);
  const hints = listAt(lesson, ["hints"]);
  const isDone = checks.length > 0 && checks.every((_, index) => verdicts?.[index]?.passed);
  return (
    <details className={`lesson ${isDone ? "done" : ""}`} open>
      <summary>{isDone ? "Goal reached. Well done!" : "Lesson"}</summary>
      <p>{textAt(lesson, ["explanation"])}</p>
      <strong>{textAt(lesson, ["goal"])}</strong>
      <ul aria-label="Goal">
        {checks.map((check, index) => (
          <li key={index}>
            <Verdict passed={verdicts?.[index]?.passed} /> {textAt(check, ["name"]) ?? textAt(check, ["metric"])}
          </li>
        ))}
      </ul>
      {hints.slice(0, shown).map((hint, index) => (
        <p key={index} className="muted">
          Hint {index + 1}: {asText(hint)}
        </p>
      ))}
      {shown < hints.length && !isDone && (
        <LinkButton
          icon={Lightbulb}
          label={shown === 0 ? "Show a hint" : "Another hint"}
          onClick={() => useHints.setState({ shown: shown + 1 })}
        />
      )}
      {isDone && <LinkButton icon={Download} label="Save it to hand in" onClick={downloadDesign} />}
    </details>
  );
}

function ForTeacher(): ReactNode {
  const lesson = useValue(["lesson"]);
  const hasFixedParts = useValue(["lesson", "fixed_parts"]) === true;
  const field = (label: string, value: string, commit: (text: string) => void): ReactNode => (
    <label className="row stacked">
      <span className="muted">{label}</span>
      <TextInput multiline label={label} value={value} onCommit={commit} />
    </label>
  );
  const remove = (): void => {
    setField(["lesson"], undefined);
    useDesign.setState({ isTeaching: false });
  };
  return (
    <details className="lesson" open>
      <summary>Editing the lesson</summary>
      {field("Explanation", textAt(lesson, ["explanation"]) ?? "", (text) => setField(["lesson", "explanation"], text))}
      {field("Goal", textAt(lesson, ["goal"]) ?? "", (text) => setField(["lesson", "goal"], text))}
      {field("Hints, one on each line", listAt(lesson, ["hints"]).map(asText).join("\n"), (text) =>
        setField(["lesson", "hints"], text.split(/\s*\n\s*/).filter(Boolean)),
      )}
      <label>
        <input
          type="checkbox"
          checked={hasFixedParts}
          onChange={({ target }) => setField(["lesson", "fixed_parts"], target.checked || undefined)}
        />{" "}
        No part may be added or removed
      </label>
      <p className="muted">
        Select a part to lock it or its fields. The goal is held by the{" "}
        <button className="link-button" onClick={() => showTab("checks")}>
          checks
        </button>
        . Grading uses the teacher's own copy, so a lock that a student lifts here still holds.
      </p>
      <ProblemsAt path={["lesson"]} />
      <div className="spread-row">
        <LinkButton icon={Check} label="Done" onClick={() => useDesign.setState({ isTeaching: false })} />
        <LinkButton icon={Share2} label="Link or file…" onClick={() => showDialog("share")} />
        <LinkButton icon={Trash2} label="Remove" onClick={remove} />
      </div>
    </details>
  );
}

export default function LessonPanel(): ReactNode {
  return useDesign((state) => state.isTeaching) ? <ForTeacher /> : <ForStudent />;
}
