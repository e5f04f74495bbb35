import { create } from "zustand";
import { textAt } from "../../design/json";
import { cHeader } from "../../formats/cHeader";
import { saveDesign } from "../../formats/designFile";
import type { ExportTarget } from "../../formats/exportDesign";
import { currentDesign, useDesign } from "../store/design";
import { showDialog } from "../store/view";
import { download, fileStem } from "./download";

export function downloadDesign(): void {
  download(`${fileStem()}.json`, saveDesign(currentDesign()));
}

export function downloadHeader(): void {
  const { design, analysis } = useDesign.getState();
  download("design.h", cHeader(textAt(design, ["name"]), analysis.memoryMap));
}

export const useExport = create<{ target: ExportTarget }>(() => ({ target: "ipxact" }));

export function showExport(target: ExportTarget): void {
  useExport.setState({ target });
  showDialog("export");
}
