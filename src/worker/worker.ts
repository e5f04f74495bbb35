import { expose } from "comlink";
import { Runner } from "./runner";

// The app waits for this lock, which comes free only if the worker dies: browsers send no event for that.
void navigator.locks?.request(self.name, () => {
  postMessage("locked");
  return new Promise(() => undefined);
});
expose(new Runner());
