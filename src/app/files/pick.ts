import { checkFileSize } from "../../formats/fileSize";

export interface PickedFile {
  /** With its folders, where a folder was given. */
  path: string;
  file: File;
}

export async function bytesOf({ file }: PickedFile): Promise<Uint8Array> {
  checkFileSize(file.size, file.name);
  return new Uint8Array(await file.arrayBuffer());
}

export function pickFiles(mode: "one" | "several" | "folder"): Promise<PickedFile[]> {
  const input = Object.assign(document.createElement("input"), {
    type: "file",
    multiple: mode !== "one",
    webkitdirectory: mode === "folder",
  });
  return new Promise((resolve) => {
    input.onchange = () =>
      resolve([...input.files!].map((file) => ({ path: file.webkitRelativePath || file.name, file })));
    input.oncancel = () => resolve([]);
    input.click();
  });
}

async function filesUnder(entry: FileSystemEntry): Promise<PickedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: PickedFile[][] = [];
  // A reader hands out a folder in batches, and an empty batch at the end.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.filter(({ name }) => !name.startsWith(".")).map(filesUnder))));
  }
}

export async function droppedFiles(transfer: DataTransfer): Promise<PickedFile[]> {
  // The items are gone after the first await, so all are taken now.
  const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const lists = items.map(({ entry, file }) =>
    entry?.isDirectory ? filesUnder(entry) : file ? [{ path: file.name, file }] : [],
  );
  return (await Promise.all(lists)).flat();
}
