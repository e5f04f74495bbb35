import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import { dismiss } from "../store/messages";
import { tellOfClosing, tellOfNewerVersion, tellOfWaiting, type Contents } from "./storageMessages";

/** How long the database may take before the user is told, and the app goes on without it. */
const PATIENCE_MS = 3000;

/** A later release has upgraded the database, so this tab cannot use it. */
export class OutdatedTabError extends Error {
  override toString(): string {
    return "A newer version of Milliwatt has taken over the storage.";
  }
}

interface Definition<Schema extends DBSchema> {
  name: string;
  version: number;
  contents: Contents;
  upgrade(database: IDBPDatabase<Schema>, oldVersion: number): void;
}

/** An IndexedDB database that opens on use, gives way to other tabs, and never keeps the user waiting in silence. */
export class Connection<Schema extends DBSchema> {
  /** The last chance to write before another tab gets the database. */
  beforeClosing?: () => Promise<void>;
  private opened?: Promise<IDBPDatabase<Schema>>;
  private isBlockedByOlderTab = false;
  private readonly underWay = new Set<Promise<unknown>>();
  private readonly overdue = new Set<Promise<unknown>>();
  private readonly stallListeners = new Set<() => void>();
  private waitingMessage?: number;

  constructor(private readonly definition: Definition<Schema>) {}

  async use<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
    const task = (this.opened ??= this.open()).then(work);
    const timer = setTimeout(() => this.markOverdue(task), PATIENCE_MS);
    this.underWay.add(task);
    try {
      return await task;
    } finally {
      clearTimeout(timer);
      this.underWay.delete(task);
      if (this.overdue.delete(task) && this.overdue.size === 0) dismiss(this.waitingMessage);
    }
  }

  /** Waits for `work`, but only until the database has stalled. The work itself goes on. */
  unlessStalled(work: Promise<unknown>): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.overdue.size > 0) return resolve();
      this.stallListeners.add(resolve);
      void work.then(() => resolve(), reject).finally(() => this.stallListeners.delete(resolve));
    });
  }

  private markOverdue(task: Promise<unknown>): void {
    if (this.overdue.size === 0)
      this.waitingMessage = tellOfWaiting(this.definition.contents, this.isBlockedByOlderTab);
    this.overdue.add(task);
    for (const listener of this.stallListeners) listener();
  }

  private open(): Promise<IDBPDatabase<Schema>> {
    const { name, version, upgrade } = this.definition;
    const opening = openDB<Schema>(name, version, {
      upgrade,
      // Not told at once: a tab that gives way blocks too, for as long as it writes.
      blocked: () => (this.isBlockedByOlderTab = true),
      blocking: (_, wantedVersion) => void this.giveWay(opening, wantedVersion),
      terminated: () => {
        this.opened = undefined;
        tellOfClosing();
      },
    });
    return opening
      .catch((cause: unknown) => {
        this.opened = undefined;
        if (!(cause instanceof DOMException && cause.name === "VersionError")) throw cause;
        tellOfNewerVersion();
        throw new OutdatedTabError();
      })
      .finally(() => (this.isBlockedByOlderTab = false));
  }

  /** With no version wanted, the database is being deleted. */
  private async giveWay(opening: Promise<IDBPDatabase<Schema>>, wantedVersion: number | null): Promise<void> {
    const database = await opening;
    try {
      await this.beforeClosing?.();
      await Promise.allSettled(this.underWay);
    } finally {
      database.close();
      this.opened = undefined;
    }
    if (wantedVersion === null) tellOfClosing();
    else tellOfNewerVersion();
  }
}
