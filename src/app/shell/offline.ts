import { commitTyping, whenKept } from "../files/storage";
import { tell } from "../store/messages";

/** Leaves the network and the processor to the first picture. */
const DELAY_MS = 2000;

async function register(): Promise<void> {
  const { Workbox } = await import("workbox-window");
  const workbox = new Workbox("./sw.js");
  const update = async (): Promise<void> => {
    commitTyping();
    await whenKept();
    workbox.addEventListener("controlling", () => location.reload());
    // Another tab may have switched to the new version already.
    if ((await navigator.serviceWorker.getRegistration())?.waiting) workbox.messageSkipWaiting();
    else location.reload();
  };
  const offer = (): void =>
    void tell("notice", "A new version of Milliwatt is ready.", ["Your designs are kept."], {
      label: "Reload",
      run: () => void update(),
    });
  workbox.addEventListener("waiting", offer);
  workbox.addEventListener("controlling", ({ isUpdate }) => isUpdate && offer());
  await workbox.register();
}

/** Has the browser keep the whole app. A new version waits until the user asks for it, or closes the last tab. */
export function keepForOffline(): void {
  // Where service workers are blocked, the app works as before, online.
  if (import.meta.env.PROD && "serviceWorker" in navigator)
    setTimeout(() => register().catch(() => undefined), DELAY_MS);
}
