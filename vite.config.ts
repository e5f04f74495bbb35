import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";

/**
 * `import url from "./module?entry"` gives the address of a module that is built along with the app. Vite's own
 * workers are built apart, so the schema and its library would be downloaded twice.
 */
function sharedEntries(): Plugin {
  return {
    name: "shared-entries",
    enforce: "pre",
    load(id) {
      if (!id.endsWith("?entry")) return undefined;
      const file = id.replace("?entry", "");
      if (this.environment.mode === "dev") return `export default ${JSON.stringify(`/@fs/${file}`)};`;
      return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: "chunk", id: file })};`;
    },
  };
}

export default defineConfig({
  // Relative, so that the site works from any folder of a static host.
  base: "./",
  plugins: [sharedEntries(), react()],
  worker: { format: "es" },
  environments: {
    client: {
      build: {
        outDir: "dist/site",
        // Monaco's chunks are large, and load on first use.
        chunkSizeWarningLimit: 8000,
        // Preloading needs a document, which the worker lacks.
        modulePreload: { resolveDependencies: (_, files, { hostType }) => (hostType === "html" ? files : []) },
        // Libraries' "use client" and similar directives mean nothing in a bundle.
        rolldownOptions: {
          onLog: (level, log, handler) => log.code !== "MODULE_LEVEL_DIRECTIVE" && handler(level, log),
        },
        license: { fileName: "licenses.md" },
      },
    },
    ssr: {
      // The module builds: jsonc-parser's UMD build cannot be bundled.
      resolve: { noExternal: true, mainFields: ["module", "main"] },
      build: {
        outDir: "dist/cli",
        target: "node20",
        copyPublicDir: false,
        license: { fileName: "licenses.md" },
        rolldownOptions: { input: "src/cli/milliwatt.ts" },
      },
    },
  },
});
