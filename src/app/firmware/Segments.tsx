import { Download } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { formatQuantity } from "../../design/format";
import { toDot, touchedBy, type CodeSegment } from "../../simulation/segmentGraph";
import { GraphView } from "../charts/GraphView";
import { LinkButton } from "../controls";
import { download, fileStem } from "../files/download";
import { showScript } from "../store/view";
import { describeCost, describeShare, totalEnergy } from "./costs";

/** Past this the graph is unreadable here, and for Graphviz. */
const MOST_DRAWN = 80;
const LONGEST_LINE = 44;

const cut = (text: string): string => (text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE - 1)}…` : text);

/** Which piece of a script can follow which, and what each has cost. */
export function Segments({ segments }: { segments: CodeSegment[] }): ReactNode {
  const totalMj = totalEnergy(segments);
  const graph = useMemo(() => {
    const ids = new Set(segments.map(({ id }) => id));
    const nodes = segments.map((segment) => ({
      id: segment.id,
      title: cut(`${segment.line}: ${segment.label}`),
      lines: [...touchedBy(segment).map(cut), describeCost(segment)],
      fill: `color-mix(in srgb, var(--power) ${Math.round((45 * segment.energyMj) / totalMj) || 0}%, transparent)`,
    }));
    return {
      nodes,
      edges: segments.flatMap(({ id: from, successors }) =>
        successors.filter((to) => ids.has(to)).map((to) => ({ from, to })),
      ),
    };
  }, [segments, totalMj]);
  return (
    <div className="code-view">
      <div>
        <table className="table numbers" aria-label="Energy by segment">
          <thead>
            <tr>
              {["Up to the wait", "Count", "Time", "Energy", "Share"].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {segments.map((segment) => (
              <tr key={segment.id}>
                <td className="clipped">
                  <button
                    className="mono"
                    title={[segment.file, ...touchedBy(segment)].join("\n")}
                    onClick={() => showScript(segment)}
                  >
                    <span className="muted">{segment.line}</span> {segment.label}
                  </button>
                </td>
                <td>{segment.count.toLocaleString("en-US")}</td>
                <td>{formatQuantity(segment.seconds, "time")}</td>
                <td>{formatQuantity(segment.energyMj, "energy")}</td>
                <td>{describeShare(segment.energyMj, totalMj)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <div className="spread-row bar-row muted">
          All loads together: {formatQuantity(totalMj, "energy")}
          <LinkButton
            icon={Download}
            label="Graph as DOT"
            onClick={() => download(`${fileStem()}.dot`, toDot(segments))}
          />
        </div>
      </div>
      {segments.length <= MOST_DRAWN && (
        <div className="figure" tabIndex={0} role="group" aria-label="Which segment can follow which">
          <GraphView
            label="Segment graph"
            {...graph}
            onChoose={(id) => showScript(segments.find((each) => each.id === id)!)}
          />
        </div>
      )}
    </div>
  );
}
