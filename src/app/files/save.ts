import { create } from "zustand";
import type { ExportTarget } from "../../formats/exportDesign";
import { formatJson } from "../../formats/formatJson";
import { currentDesign } from "../store/design";
import { showDialog } from "../store/view";
import { download, fileStem } from "./download";

export function downloadDesign(): void {
  download(`${fileStem()}.json`, formatJson(currentDesign()));
}

export const useExport = create<{ target: ExportTarget }>(() => ({ target: "ipxact" }));

export function showExport(target: ExportTarget): void {
  useExport.setState({ target });
  showDialog("export");
}
