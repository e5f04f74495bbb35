import type { ReactNode } from "react";
import { Dialog } from "../shell/Dialog";
import { openCandidate, useChoice } from "./open";

export default function DesignChooser(): ReactNode {
  const { candidates, files } = useChoice();
  return (
    <Dialog title="Which design?" note="These files hold several. The data files that it names come with it.">
      <div className="choices">
        {candidates.map((candidate) => (
          <button key={candidate.path} className="menu-item" onClick={() => void openCandidate(candidate, files)}>
            {candidate.path}
          </button>
        ))}
      </div>
    </Dialog>
  );
}
