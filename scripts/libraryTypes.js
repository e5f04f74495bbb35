import { readFileSync } from "node:fs";

/** Puts the library's declarations beside its build. @returns {import("vite").Plugin} */
export function libraryTypes() {
  return {
    name: "library-types",
    generateBundle() {
      this.emitFile({ type: "asset", fileName: "library.d.ts", source: readFileSync("src/library/api.ts", "utf8") });
    },
  };
}
