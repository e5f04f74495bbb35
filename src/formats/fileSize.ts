import { LIMITS } from "../design/limits";
import { InputError } from "../design/problems";

export function checkFileSize(bytes: number, file: string): void {
  if (bytes <= LIMITS.dataFileBytes) return;
  const sizes = `${Math.ceil(bytes / 1e6)} MB; the limit is ${LIMITS.dataFileBytes / 1e6} MB`;
  throw InputError.of(`The file has ${sizes}. Export a shorter stretch or a lower sample rate.`, { file });
}
