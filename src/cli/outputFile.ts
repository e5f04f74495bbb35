import { closeSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { fileError } from "./input";

const BUFFERED_CHARACTERS = 1 << 16;

/** A file that is streamed under another name and appears only when it is whole. */
export class OutputFile {
  private readonly partial: string;
  private readonly descriptor: number;
  private buffer = "";
  private readonly discard = (): void => rmSync(this.partial, { force: true });

  constructor(private readonly path: string) {
    // A device or pipe, such as /dev/stdout, is written to and never replaced.
    const isFile = this.attempt(() => statSync(path, { throwIfNoEntry: false })?.isFile() ?? true);
    this.partial = isFile ? `${path}.${process.pid}.partial` : path;
    this.descriptor = this.attempt(() => openSync(this.partial, "w"));
    if (isFile) process.once("exit", this.discard);
  }

  write(text: string): void {
    this.buffer += text;
    if (this.buffer.length >= BUFFERED_CHARACTERS) this.flush();
  }

  commit(): void {
    this.flush();
    closeSync(this.descriptor);
    if (this.partial !== this.path) this.attempt(() => renameSync(this.partial, this.path));
    process.off("exit", this.discard);
  }

  private flush(): void {
    this.attempt(() => writeFileSync(this.descriptor, this.buffer));
    this.buffer = "";
  }

  private attempt<T>(operation: () => T): T {
    try {
      return operation();
    } catch (cause) {
      throw fileError(cause, this.path);
    }
  }
}
