import { baseName } from "../../formats/designFile";
import { zipFiles } from "../../formats/zip";
import { download } from "../files/download";
import { designHeader } from "../memory-map/header";

const KIT = import.meta.glob<string>("../../../firmware/kit/*", { query: "?raw", import: "default", eager: true });

/** Start-up code, linker script, Makefile and headers, with the open design's memory map. */
export function downloadKit(): void {
  const files = [...Object.entries(KIT), ["design.h", designHeader()] as const];
  download(
    "firmware-kit.zip",
    zipFiles(new Map(files.map(([path, text]) => [`firmware-kit/${baseName(path)}`, new TextEncoder().encode(text)]))),
  );
}
