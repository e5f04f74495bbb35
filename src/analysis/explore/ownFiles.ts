import { dataFileUses } from "../../design/dataFileUses";
import type { Design } from "../../design/document";
import { getIn } from "../../design/json";
import type { ReadFile } from "../../formats/dataFiles";
import { embedFile } from "../../formats/embeddedFiles";

/** The design with the files that it names inside it, so that it runs anywhere. One that is missing stays missing. */
export function withOwnFiles(design: Design, readBeside: ReadFile, uses = dataFileUses(design)): Design {
  return uses.reduce((result, { name }) => {
    const bytes = getIn(result, ["files", name]) === undefined ? readBeside(name) : undefined;
    return bytes ? embedFile(result, name, bytes) : result;
  }, design);
}
