import { textAt } from "../../design/json";
import { cHeader } from "../../formats/cHeader";
import { download } from "../files/download";
import { useDesign } from "../store/design";

export function designHeader(): string {
  const { design, analysis } = useDesign.getState();
  return cHeader(textAt(design, ["name"]), analysis.memoryMap, analysis.specs);
}

export function downloadHeader(): void {
  download("design.h", designHeader());
}
