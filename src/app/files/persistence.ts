let hasAsked = false;

/**
 * Asks the browser not to clear the storage when the disk runs low. Firefox puts the question to the user, so call this
 * only once they have something to lose. A refusal changes nothing else.
 */
export function askForPersistence(): void {
  // Missing on a page that came over plain HTTP.
  const storage: StorageManager | undefined = navigator.storage;
  if (hasAsked || !storage?.persist) return;
  hasAsked = true;
  storage
    .persisted()
    .then((isPersistent) => isPersistent || storage.persist())
    .catch(() => undefined);
}
