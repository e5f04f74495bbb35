import { proxy } from "comlink";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import { formatQuantity } from "../../design/format";
import { specsIn, specsOf } from "../../design/specs";
import { energyRows } from "../../simulation/headline";
import type { Comparison } from "../../worker/compareModels";
import type { Progress } from "../../worker/progress";
import { nthColour } from "../colours";
import { Overlay } from "../plots/Overlay";
import { Dialog } from "../shell/Dialog";
import { Notes } from "../shell/Notes";
import { currentDesign, useDesign } from "../store/design";
import { ask } from "../store/simulator";
import { goTo, showDialog } from "../store/view";

function rowsOf({ summary, figures }: Progress): [string, string][] {
  return [
    ["Ends", `${formatQuantity(summary.end.time_s, "time")}, ${summary.end.reason.replace("_", " ")}`],
    ["Battery life", figures[0]!.value],
    ...energyRows(summary)
      .slice(0, 3)
      .map(({ label, value }): [string, string] => [label, value]),
  ];
}

function Both({ physical, messy, departures, cutToSeconds }: Exclude<Comparison, { problems: unknown }>): ReactNode {
  const specs = useDesign((state) => state.analysis.specs);
  const drawn = useMemo(() => {
    const first = (parts: [string, unknown][], ...measures: string[]): string[] =>
      parts.slice(0, 1).flatMap(([name]) => measures.map((measure) => `${name}.${measure}`));
    const runs = [
      { label: "Physical", colour: nthColour(2), recording: physical.recording },
      { label: "MESSY", colour: nthColour(4), recording: messy.recording },
    ];
    return {
      runs,
      signals: [
        ...first(specsIn(specs, "store"), "soc", "current", "voltage"),
        ...first(specsIn(specs, "source"), "current"),
        ...first(specsOf(specs, "core"), "current"),
      ],
    };
  }, [specs, physical, messy]);
  const messyRows = rowsOf(messy);
  return (
    <div className="two-columns">
      <Overlay {...drawn} />
      <div className="explanations">
        {cutToSeconds && (
          <p>Only the first {formatQuantity(cutToSeconds, "time")} is compared: ten million of MESSY's steps.</p>
        )}
        <table className="table numbers" aria-label="Both models">
          <thead>
            <tr>
              <td />
              <th>Physical</th>
              <th>MESSY</th>
            </tr>
          </thead>
          <tbody>
            {rowsOf(physical).map(([label, value], index) => (
              <tr key={label}>
                <td>{label}</td>
                <td>{value}</td>
                <td>{messyRows[index]![1]}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {departures.length === 0 && <p>None of MESSY's departures from physics comes into play in this design.</p>}
        {departures.map(({ title, explanation, path }, index) => (
          <section key={index}>
            <h3>
              <button
                className="link-button"
                title={`Go to ${path.join(".")}`}
                onClick={() => {
                  showDialog(undefined);
                  goTo({ path });
                }}
              >
                {title}
              </button>
            </h3>
            <p>{explanation}</p>
          </section>
        ))}
      </div>
    </div>
  );
}

export default function MessyComparison(): ReactNode {
  const [share, setShare] = useState(0);
  const [comparison, setComparison] = useState<Comparison>();
  useEffect(() => {
    let isOpen = true;
    const report = (done: number): boolean => {
      setShare(done);
      return isOpen;
    };
    void ask<Comparison | undefined>((runner, pack) => runner.compare(pack(currentDesign()), proxy(report))).then(
      (answer) => isOpen && setComparison(answer),
    );
    return () => void (isOpen = false);
  }, []);
  return (
    <Dialog
      title="Compare with MESSY"
      note="The same design under the physical model, and as MESSY would simulate it."
      size="full"
    >
      {!comparison ? (
        <progress aria-label="Simulating both" value={share} />
      ) : "problems" in comparison ? (
        <>
          <p>The design has to run under both models first. The messy model takes only what MESSY can express.</p>
          <Notes label="Why not" problems={comparison.problems} />
        </>
      ) : (
        <Both {...comparison} />
      )}
    </Dialog>
  );
}
