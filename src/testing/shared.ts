import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Other people's reference files, which lie beside the project and are read in place. */
export const SHARED: string = fileURLToPath(new URL("../../../shared", import.meta.url));

export const hasShared: boolean = existsSync(SHARED);

if (!hasShared) {
  if (process.env.MILLIWATT_NO_SKIP !== undefined)
    throw new Error(`${SHARED} is missing and MILLIWATT_NO_SKIP is set.`);
  process.stderr.write(`SKIPPED: the tests that read ${SHARED}, which is missing.\n`);
}
