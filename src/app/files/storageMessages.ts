import { tell } from "../store/messages";
import { downloadDesign } from "./save";

/** What a database holds, in the user's words. */
export type Contents = "your designs" | "My parts";

const SAVE = { label: "Save as JSON", run: downloadDesign };

/** Returns the message's id. */
export function tellOfWaiting(contents: Contents, isBlockedByOlderTab: boolean): number {
  const remedy = isBlockedByOlderTab
    ? "A tab with an older version of Milliwatt is holding the storage. Close or reload that tab."
    : "The browser's storage has not answered. Another Milliwatt tab may be holding it: close or reload the others.";
  const title = `Waiting for ${contents}…`;
  return contents === "My parts"
    ? tell("notice", title, [remedy, "You can go on working. If you have just saved a part, leave this tab open."])
    : tell("notice", title, [remedy, "You can go on working. Your changes are kept once the storage is free."], SAVE);
}

export function tellOfNewerVersion(): void {
  tell(
    "notice",
    "A newer version of Milliwatt has taken over the storage.",
    ["Reload this tab to go on. Your changes come back after the reload."],
    { label: "Reload", run: () => location.reload() },
  );
}

export function tellOfClosing(): void {
  tell(
    "notice",
    "The browser has closed Milliwatt's storage.",
    ["If the site's data was cleared, what was kept is gone. The open design is kept again at your next edit."],
    SAVE,
  );
}
