import type { Submission } from "../../analysis/explore/grade";
import { findDesigns, withArrivedFiles } from "../files/open";
import { describeProblem } from "../../design/problems";
import type { PickedFile } from "../files/pick";
import { explain } from "../store/messages";

const MAY_HOLD_DESIGN = /\.(jsonc?|zip)$|_design\.xml$/i;

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

/** Each design file or zip is a submission, and is given only the files in its own folder. */
export function submissionsIn(files: PickedFile[]): Submission[] {
  const designs = files.filter(({ path }) => MAY_HOLD_DESIGN.test(path) && !/(^|\/)(__MACOSX|\._)/.test(path));
  return designs
    .sort((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }))
    .map((picked) => ({
      name: picked.path,
      open: async () => {
        const own = files.filter(
          (each) => each === picked || (each.path.startsWith(folderOf(picked.path)) && !designs.includes(each)),
        );
        try {
          const { designs: found, failures } = await findDesigns(own);
          if (found.length === 1) return await withArrivedFiles(found[0]!, []);
          const problems = failures.flatMap((failure) => failure.problems.map(describeProblem));
          return found.length > 1 ? `It holds ${found.length} designs.` : (problems[0] ?? "It holds no design.");
        } catch (cause) {
          return explain(cause).join(" ");
        }
      },
    }));
}
