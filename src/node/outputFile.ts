import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { InputError } from "../design/problems";
import { leavesFolder } from "../formats/paths";
import { attemptOn } from "./disk";

const BUFFERED_CHARACTERS = 1 << 16;

/** A link that the user names as the output is written through, not replaced. */
export function behindLink(path: string): string {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
  return isLink && existsSync(path) ? realpathSync(path) : path;
}

/** A file that is streamed under another name and appears only when it is whole. */
export class OutputFile {
  private readonly target: string;
  private readonly partial: string;
  private readonly descriptor: number;
  private buffer = "";
  private readonly discard = (): void => rmSync(this.partial, { force: true });

  constructor(private readonly path: string) {
    // A device or pipe, such as /dev/stdout, is written to and never replaced.
    const isFile = this.attempt(() => statSync(path, { throwIfNoEntry: false })?.isFile() ?? true);
    this.target = isFile ? this.attempt(() => behindLink(path)) : path;
    this.partial = isFile ? `${this.target}.${process.pid}.partial` : path;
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
    if (this.partial !== this.target) this.attempt(() => renameSync(this.partial, this.target));
    process.off("exit", this.discard);
  }

  private flush(): void {
    this.attempt(() => writeFileSync(this.descriptor, this.buffer));
    this.buffer = "";
  }

  private attempt<T>(operation: () => T): T {
    return attemptOn(this.path, operation);
  }
}

/** Whether something other than these bytes lies at `path`. */
export function differsFrom(path: string, bytes: Uint8Array): boolean {
  return existsSync(path) && attemptOn(path, () => !statSync(path).isFile() || !readFileSync(path).equals(bytes));
}

/** Steps on the disk that are taken back, last first, unless all succeed. */
class Transaction {
  private readonly undo: (() => void)[] = [];
  private readonly staged: { path: string; partial: string }[] = [];

  makeFolder(folder: string): void {
    const first = mkdirSync(folder, { recursive: true });
    if (first !== undefined) this.undo.push(() => rmSync(first, { recursive: true, force: true }));
  }

  stage(path: string, bytes: Uint8Array): void {
    const partial = join(dirname(path), `.milliwatt-${process.pid}-${this.staged.length}.partial`);
    this.undo.push(() => rmSync(partial, { force: true }));
    writeFileSync(partial, bytes);
    this.staged.push({ path, partial });
  }

  commit(): void {
    for (const { path, partial } of this.staged) {
      attemptOn(path, () => {
        if (lstatSync(path, { throwIfNoEntry: false })) this.move(path, `${partial}.old`);
        this.move(partial, path);
      });
    }
    this.undo.length = 0;
    for (const { partial } of this.staged) rmSync(`${partial}.old`, { force: true });
  }

  rollBack(): void {
    for (const step of this.undo.splice(0).reverse()) step();
  }

  private move(from: string, to: string): void {
    renameSync(from, to);
    this.undo.push(() => renameSync(to, from));
  }
}

/** A link among the folders that exist already could lead a file elsewhere. */
function requireInside(folder: string, path: string): void {
  let existing = dirname(path);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory())
    throw InputError.of("This is a file, where a folder is needed.", { file: existing });
  if (leavesFolder(relative(realpathSync(folder), realpathSync(existing)))) {
    throw InputError.of("This leads out of the output folder.", { file: existing });
  }
}

/** Writes all of the files below `folder`, or else leaves everything as it was. */
export function writeFiles(folder: string, files: ReadonlyMap<string, Uint8Array>): void {
  const transaction = new Transaction();
  try {
    attemptOn(folder, () => transaction.makeFolder(folder));
    for (const [name, bytes] of files) {
      const path = join(folder, name);
      attemptOn(path, () => {
        const isThere = existsSync(path);
        if (isThere && !statSync(path).isFile())
          throw InputError.of("This is a folder or a device, not a file.", { file: path });
        if (isThere && !differsFrom(path, bytes)) return;
        requireInside(folder, path);
        transaction.makeFolder(dirname(path));
        transaction.stage(path, bytes);
      });
    }
    transaction.commit();
  } finally {
    transaction.rollBack();
  }
}
