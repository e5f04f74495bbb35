import { proxy, wrap, type Remote } from "comlink";
import { create } from "zustand";
import type { Design } from "../../design/document";
import { Packer, type Parcel } from "../../worker/parcel";
import type { Runner } from "../../worker/runner";
import workerUrl from "../../worker/worker.ts?entry";
import { tell } from "./messages";

interface Connection {
  worker: Worker;
  runner: Remote<Runner>;
  packer: Packer;
  /** Settles with nothing when the worker is gone, so that no caller waits for ever. */
  gone: Promise<undefined>;
  close(): void;
}

/** The large data file that the worker is reading. */
export const useFileProgress = create<{ file?: string; share: number }>(() => ({ share: 1 }));

let connection: Connection | undefined;

function fail(failed: Connection, cause: string): void {
  if (connection !== failed) return;
  connection = undefined;
  failed.close();
  useFileProgress.setState({ share: 1 });
  tell("error", "The simulator stopped unexpectedly. Your design is unchanged.", [
    cause,
    "Press Run to start it again.",
  ]);
}

function connect(): Connection {
  const name = `milliwatt-${Math.random()}`;
  const worker = new Worker(workerUrl, { type: "module", name });
  let close = (): void => undefined;
  const gone = new Promise<undefined>((resolve) => {
    close = () => {
      worker.terminate();
      resolve(undefined);
    };
  });
  const made: Connection = { worker, runner: wrap<Runner>(worker), packer: new Packer(), gone, close };
  worker.addEventListener("error", (event) => fail(made, event.message ?? "It could not be loaded."));
  worker.addEventListener("message", ({ data }) => {
    if (data === "locked") void navigator.locks.request(name, () => fail(made, "The browser ended it."));
  });
  void made.runner.watchReading(proxy((file: string, share: number) => useFileProgress.setState({ file, share })));
  return made;
}

/** Puts a question to the worker, which is started if need be. If it dies, the user is told and the answer is nothing. */
export async function ask<T>(
  question: (runner: Remote<Runner>, pack: (design: Design) => Parcel) => Promise<T>,
): Promise<T | undefined> {
  const used = (connection ??= connect());
  try {
    return await Promise.race([question(used.runner, (design) => used.packer.pack(design)), used.gone]);
  } catch (cause) {
    fail(used, String(cause));
    return undefined;
  }
}
