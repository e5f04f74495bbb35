import { FileQuestion } from "lucide-react";
import type { ReactNode } from "react";
import { useProblems } from "../store/problems";
import { supplyFile } from "./supply";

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
