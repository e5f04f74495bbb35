import { FileQuestion } from "lucide-react";
import { Dialog } from "radix-ui";
import type { ReactNode } from "react";
import { useProblems } from "../store/problems";
import { openCandidate, supplyFile, useChoice } from "./open";

export function MissingFiles(): ReactNode {
  const missing = useProblems((state) => state.problems).flatMap((problem) => problem.missingFile ?? []);
  return missing.map((name) => (
    <div key={name} className="banner" role="alert">
      <FileQuestion size={16} aria-hidden />
      <span>
        This design needs <code>{name}</code>. Drop it here, or
      </span>
      <button className="button" onClick={() => void supplyFile(name)}>
        Choose the file…
      </button>
    </div>
  ));
}

export function DesignChooser(): ReactNode {
  const choice = useChoice((state) => state.choice);
  return (
    <Dialog.Root open={choice !== undefined} onOpenChange={() => useChoice.setState({ choice: undefined })}>
      <Dialog.Overlay className="overlay" />
      <Dialog.Content className="dialog">
        <Dialog.Title>Which design?</Dialog.Title>
        <Dialog.Description>These files hold several. The data files that it names come with it.</Dialog.Description>
        <div className="choices">
          {choice?.candidates.map((candidate) => (
            <button
              key={candidate.path}
              className="menu-item"
              onClick={() => void openCandidate(candidate, choice.files)}
            >
              {candidate.path}
            </button>
          ))}
        </div>
        <Dialog.Close className="button">Cancel</Dialog.Close>
      </Dialog.Content>
    </Dialog.Root>
  );
}
