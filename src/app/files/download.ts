import { textAt } from "../../design/json";
import { currentDesign } from "../store/design";

/** The open design's title, fit for a file name. */
export function fileStem(): string {
  return (textAt(currentDesign(), ["name"]) ?? "").replace(/[^\p{L}\p{N}_-]+/gu, "-") || "design";
}

export function download(name: string, content: Blob | string | Uint8Array): void {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content as BlobPart]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function downloadPng(name: string, canvas: HTMLCanvasElement): Promise<void> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error("The picture is too large for this browser.");
  download(name, blob);
}
