// npm runs this before it packs and when it installs from git, both of which need a build. `npm ci` needs none.
import { spawnSync } from "node:child_process";

if (process.env.npm_command !== "ci") {
  // `npm pack` prints the file's name on standard output, and nothing else may.
  const { status } = spawnSync("npm run --silent build -- --logLevel warn", { shell: true, stdio: ["ignore", 2, 2] });
  process.exit(status ?? 1);
}
