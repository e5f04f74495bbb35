import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const tests = ["**/*.test.ts", "src/testing/**", "e2e/**"];

const foundations = ["kernel", "design"];
const models = ["firmware", "devices", "power", ...foundations];
/** What runs unchanged in Node and in a worker. */
const portable = ["analysis", "simulation", "formats", ...models];

/** What each folder of src/ may import, besides itself. */
const layers = {
  design: [],
  kernel: [],
  power: foundations,
  devices: foundations,
  firmware: ["devices", ...foundations],
  formats: models,
  simulation: ["formats", ...models],
  analysis: ["simulation", "formats", ...models],
  worker: portable,
  node: portable,
  cli: ["node", ...portable],
  library: ["node", ...portable],
  app: ["worker", ...portable],
};
const nodeHosts = ["node", "cli", "library"];
const hosts = ["app", "worker", ...nodeHosts];

function layerRules(layer, allowed) {
  const forbidden = [...Object.keys(layers), "testing"].filter((name) => name !== layer && !allowed.includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join("|")})(/|$)`,
      message: `${layer}/ may import only: ${allowed.join(", ") || "itself"}. See docs/architecture.md.`,
    },
  ];
  if (!nodeHosts.includes(layer))
    patterns.push({ regex: "^node:", message: "Only node/, cli/ and library/ may use Node's modules." });
  if (layer !== "app") patterns.push({ regex: "^(react|zustand|@xyflow)", message: "Only app/ may use React." });
  const rules = { "no-restricted-imports": ["error", { patterns }] };
  if (!hosts.includes(layer)) {
    rules["no-restricted-globals"] = ["error", "window", "document", "self", "process", "Buffer", "fetch", "DOMParser"];
    rules["no-restricted-syntax"] = [
      "error",
      { selector: "Program > VariableDeclaration[kind='let']", message: "No module-level state below the hosts." },
    ];
  }
  return { files: [`src/${layer}/**`], ignores: tests, rules };
}

export default defineConfig(
  { ignores: ["dist", "test-results", "playwright-report"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.{ts,tsx}", "bench/**/*.ts"],
    ignores: tests,
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/app/**"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  Object.entries(layers).map(([layer, allowed]) => layerRules(layer, allowed)),
);
