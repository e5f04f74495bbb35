import { attempt } from "../store/messages";

/** The script templates load on first use. */
export function withPrograms(act: (programs: typeof import("./programs")) => unknown): void {
  void attempt("The firmware is unchanged.", async () => act(await import("./programs")));
}
