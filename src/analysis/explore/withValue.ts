import { asDesign, type Design } from "../../design/document";
import { format2Uses, withNeededFormat } from "../../design/formatVersion";
import { setIn, startsWith, type Json, type Path } from "../../design/json";

/** The design with one field set, in the format in which that has its effect. */
export function withValue(design: Design, path: Path, value: Json): Design {
  const edited = withNeededFormat(design, asDesign(setIn(design, path, value)));
  if (edited.milliwatt === 2) return edited;
  // A format 1 design may hold this very value already, to no effect.
  const setsFormat2Key = [...format2Uses(edited)].some((use) => use.isKey && startsWith(path, use.path));
  return setsFormat2Key ? { ...edited, milliwatt: 2 } : edited;
}
