import { openNew } from "../files/storage";
import { useDesign } from "../store/design";
import { attempt } from "../store/messages";

/** A fragment is `#design=…` for a copy to edit, or `#view=…` for one to look at. */
const LINK = /^#(design|view)=(.*)$/s;

/** Opens the link in the address as a design of its own. False if there is none, or it is broken. */
export async function openLink(): Promise<boolean> {
  const [, , packed] = LINK.exec(location.hash) ?? [];
  const { sessionId } = useDesign.getState();
  if (packed !== undefined) {
    await attempt("The link could not be opened.", async () => {
      const design = (await import("../../formats/shareLink")).unpackDesign(packed);
      const { hash } = location;
      openNew(design);
      history.replaceState(null, "", hash);
    });
  }
  return useDesign.getState().sessionId !== sessionId;
}

export function listenToLinks(): void {
  window.addEventListener("hashchange", () => void openLink());
  // Once the design differs from the link's, a reload has to bring back the user's version.
  useDesign.subscribe((now, before) => {
    if (now.design !== before.design && location.hash)
      history.replaceState(null, "", location.pathname + location.search);
  });
}
