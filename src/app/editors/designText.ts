import { asDesign, type Design } from "../../design/document";
import { formatSetting } from "../../design/format";
import { getIn, isObject, objectAt, reuseUnchanged, textAt, type Json } from "../../design/json";
import { InputError } from "../../design/problems";
import { formatJson } from "../../formats/formatJson";
import { JsonText } from "../../formats/jsonText";

/** A longer file would bury the design, and slow every keystroke down. */
const SHOWN_CHARACTERS = 400;
const STAND_IN = "not_shown";

function mapFiles(design: Design, change: (file: Json | undefined, name: string) => Json | undefined): Design {
  if (!isObject(design.files)) return design;
  return {
    ...design,
    files: Object.fromEntries(Object.entries(design.files).map(([name, file]) => [name, change(file, name)])),
  };
}

/** A design to and from the text of the JSON editor, in which a long file is only named. */
export class DesignText {
  /** Every file that was ever left out, so that a stand-in still holds after it is cut and pasted, or undone. */
  private readonly hidden = new Map<string, Json | undefined>();

  write(design: Design): string {
    return formatJson(
      mapFiles(design, (file, name) => {
        const length = (textAt(file, ["text"]) ?? textAt(file, ["base64"]) ?? "").length;
        if (length <= SHOWN_CHARACTERS) return file;
        let label = `${name}, ${formatSetting(length, "bytes", 3)}`;
        while (this.hidden.has(label) && this.hidden.get(label) !== file) label += "'";
        this.hidden.set(label, file);
        return { [STAND_IN]: label };
      }),
    );
  }

  /** What equals `base` keeps its identity. Throws an InputError while the text is not a whole design. */
  read(text: string, base: Design): Design {
    const json = new JsonText(text, "");
    const design = mapFiles(asDesign(json.value), (file, name) => {
      const isWhole = getIn(file, ["text"]) !== undefined || getIn(file, ["base64"]) !== undefined;
      const label = textAt(file, [STAND_IN]) ?? "";
      if (isWhole || this.hidden.has(label)) return isWhole ? file : this.hidden.get(label);
      if (reuseUnchanged(getIn(objectAt(base, ["files"]), [name]), file) !== file) return file;
      throw InputError.of(
        `The file "${name}" has no content. Undo the change to it, or give its "text".`,
        json.placeOf(["files", name]),
      );
    });
    return reuseUnchanged(base, design);
  }
}
