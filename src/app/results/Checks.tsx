import { CircleCheck, CircleDashed, CircleX } from "lucide-react";
import { useId, type ReactNode } from "react";
import { listAt, textAt } from "../../design/json";
import { describeValue } from "../../simulation/checks";
import { LinkButton, RemoveButton } from "../controls";
import { metricsOf } from "../explore/metrics";
import { ProblemsAt, ValueInput, fieldOf, useValue } from "../inspector/inputs";
import { setField } from "../store/design";
import { useRun } from "../store/run";
import { useVerdicts } from "./useVerdicts";

const KEYS = ["name", "metric", "min", "max", "equals"];
const NEW_CHECK = { name: "Lasts a year", metric: "lifetime_s", min: "1 y" };

export function Verdict({ passed }: { passed: boolean | undefined }): ReactNode {
  if (passed === undefined) return <CircleDashed size={16} className="muted" aria-label="not judged yet" />;
  return passed ? (
    <CircleCheck size={16} className="good" aria-label="passed" />
  ) : (
    <CircleX size={16} className="error" aria-label="failed" />
  );
}

export default function Checks(): ReactNode {
  const checks = listAt(useValue(["checks"]), []);
  const verdicts = useVerdicts();
  const summary = useRun((state) => state.result?.summary);
  const suggestions = useId();
  const add = <LinkButton label="Add check" onClick={() => setField(["checks"], [...checks, NEW_CHECK])} />;
  const asserted = verdicts?.slice(checks.length) ?? [];
  if (checks.length + asserted.length === 0)
    return <p className="empty">A check holds a result to a goal, such as a year of battery life. {add}</p>;
  return (
    <>
      <table className="table checks" aria-label="Checks">
        <thead>
          <tr>
            <td />
            {[...KEYS.map((key) => fieldOf(["checks", 0, key]).title), "Found"].map((title) => (
              <th key={title}>{title}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {checks.map((check, index) => (
            <tr key={index}>
              <td>
                <Verdict passed={verdicts?.[index]?.passed} />
              </td>
              {KEYS.map((key) => (
                <td key={key}>
                  <ValueInput
                    path={["checks", index, key]}
                    label={`Check ${index + 1} ${key}`}
                    list={key === "metric" ? suggestions : undefined}
                  />
                </td>
              ))}
              <td>{verdicts?.[index] && describeValue(textAt(check, ["metric"]) ?? "", verdicts[index].value)}</td>
              <td>
                <RemoveButton
                  label={`Remove check ${index + 1}`}
                  onClick={() => setField(["checks", index], undefined)}
                />
              </td>
            </tr>
          ))}
          {asserted.map(({ name, passed, value }, index) => (
            <tr key={`assert ${index}`}>
              <td>
                <Verdict passed={passed} />
              </td>
              <td colSpan={KEYS.length}>
                {name} <span className="muted">(asserted by a script)</span>
              </td>
              <td colSpan={2}>{describeValue("", value)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div className="bar-row">
        <ProblemsAt path={["checks"]} />
        {add}
      </div>
      <datalist id={suggestions}>
        {summary && metricsOf(summary).map((metric) => <option key={metric} value={metric} />)}
      </datalist>
    </>
  );
}
