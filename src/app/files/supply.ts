import { setIn, type Path } from "../../design/json";
import { embedFile } from "../../formats/embeddedFiles";
import { edit } from "../store/design";
import { bytesOf, pickFiles } from "./pick";

/** Asks for a file and embeds it: under the name that the design is missing, or under its own for the field at a path. */
export async function supplyFile(target: string | Path): Promise<void> {
  const [picked] = await pickFiles("one");
  if (!picked) return;
  const bytes = await bytesOf(picked);
  if (typeof target === "string") edit((design) => embedFile(design, target, bytes));
  else edit((design) => embedFile(setIn(design, target, picked.path), picked.path, bytes));
}
