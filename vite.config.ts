import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  // Relative, so that the site works from any folder of a static host.
  base: "./",
  plugins: [react()],
  worker: { format: "es" },
  environments: {
    client: {
      build: {
        outDir: "dist/site",
        chunkSizeWarningLimit: 1200,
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
