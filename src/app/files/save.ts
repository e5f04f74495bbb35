import { textAt } from "../../design/json";
import { cHeader } from "../../formats/cHeader";
import { saveDesign } from "../../formats/designFile";
import { currentDesign, useDesign } from "../store/design";
import { download, fileStem } from "./download";

export function downloadDesign(): void {
  download(`${fileStem()}.json`, saveDesign(currentDesign()));
}

export function downloadHeader(): void {
  const { design, analysis } = useDesign.getState();
  download("design.h", cHeader(textAt(design, ["name"]), analysis.memoryMap));
}
