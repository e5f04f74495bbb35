import { useEffect, useState, type DragEvent, type ReactNode } from "react";
import { plural } from "../../design/format";
import { listAt, textAt } from "../../design/json";
import { assignmentProblems } from "../../analysis/explore/assignment";
import { gradeAll, gradeCsv, type GradeRow, type Submission } from "../../analysis/explore/grade";
import { POOL_SIZE, createPool } from "../explore/pool";
import { download, fileStem } from "../files/download";
import { droppedFiles, pickFiles, type PickedFile } from "../files/pick";
import { Verdict } from "../results/Checks";
import { Dialog } from "../shell/Dialog";
import { Notes } from "../shell/Notes";
import { currentDesign } from "../store/design";
import { attempt } from "../store/messages";
import { submissionsIn } from "./submissions";

/** After this a submission counts as endless. */
const PATIENCE_MS = 30_000;

export default function Grading(): ReactNode {
  const [assignment] = useState(currentDesign);
  const [problems] = useState(() => assignmentProblems(assignment));
  const [submissions, setSubmissions] = useState<Submission[]>();
  const [rows, setRows] = useState<GradeRow[]>([]);
  useEffect(() => {
    if (!submissions) return undefined;
    const work = new AbortController();
    const { signal } = work;
    const onRow = (row: GradeRow): void => setRows((earlier) => [...earlier, row].sort((a, b) => a.index - b.index));
    void attempt("Grading failed.", async () => {
      await gradeAll(assignment, submissions, createPool(signal, PATIENCE_MS), { parallel: POOL_SIZE, signal, onRow });
      work.abort();
    });
    return () => work.abort();
  }, [assignment, submissions]);

  const take = (files: Promise<PickedFile[]>): void =>
    void attempt("The files could not be read.", async () => {
      const arrived = await files;
      if (arrived.length === 0) return;
      setRows([]);
      setSubmissions(submissionsIn(arrived));
    });
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    if (problems.length === 0) take(droppedFiles(event.dataTransfer));
  };
  const total = listAt(assignment, ["checks"]).length;
  return (
    <Dialog
      title={`Grade "${textAt(assignment, ["name"]) ?? "Untitled"}"`}
      note="The open design is the assignment. Its checks, duration and locked fields apply to every submission."
      size="full"
      onDrop={drop}
    >
      <Notes label="Why not" problems={problems} />
      {problems.length === 0 && (
        <p className="drop-zone">
          Drop the submissions here, or
          <button className="button" onClick={() => take(pickFiles("several"))}>
            Choose files…
          </button>
          <button className="button" onClick={() => take(pickFiles("folder"))}>
            Choose a folder…
          </button>
        </p>
      )}
      {rows.length > 0 && (
        <div className="choices" tabIndex={0} role="group" aria-label="Results">
          <table className="table" aria-label="Grades">
            <thead>
              <tr>
                {["Submission", "Checks", "Result", "Set back to the assignment's"].map((heading) => (
                  <th key={heading}>{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map(({ index, name, checks, passed, reason, overridden }) => (
                <tr key={index}>
                  <td>{name}</td>
                  <td>
                    {checks.filter((check) => check.passed).length}/{total}
                  </td>
                  <td>
                    <div className="verdict">
                      <Verdict passed={passed} /> {reason}
                    </div>
                  </td>
                  <td className="muted">{overridden.join(", ")}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <footer>
        <p role="status">{submissions && `${rows.length} of ${plural(submissions.length, "submission")} graded`}</p>
        <button
          className="button primary"
          disabled={rows.length === 0}
          onClick={() => download(`${fileStem()}-grades.csv`, gradeCsv(assignment, rows))}
        >
          Save as CSV
        </button>
      </footer>
    </Dialog>
  );
}
