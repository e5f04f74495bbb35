import { create } from "zustand";
import { textAt } from "../../design/json";
import { cHeader } from "../../formats/cHeader";
import type { ExportTarget } from "../../formats/exportDesign";
import { formatJson } from "../../formats/formatJson";
import { currentDesign, useDesign } from "../store/design";
import { showDialog } from "../store/view";
import { download, fileStem } from "./download";

export function downloadDesign(): void {
  download(`${fileStem()}.json`, formatJson(currentDesign()));
}

export function designHeader(): string {
  const { design, analysis } = useDesign.getState();
  return cHeader(textAt(design, ["name"]), analysis.memoryMap, analysis.specs);
}

export function downloadHeader(): void {
  download("design.h", designHeader());
}

export const useExport = create<{ target: ExportTarget }>(() => ({ target: "ipxact" }));

export function showExport(target: ExportTarget): void {
  useExport.setState({ target });
  showDialog("export");
}
