// Installs the package as a user would, from a tarball and from git, and tries the command and the library.
import assert from "node:assert/strict";
import { execFileSync, execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

if (process.argv.includes("--if-no-skip") && process.env.MILLIWATT_NO_SKIP === undefined) {
  console.error('SKIPPED: installing the package. Run "npm run test:package", or set MILLIWATT_NO_SKIP.');
  process.exit(0);
}

const EXAMPLE = "node_modules/milliwatt/firmware/scripts/tracker.json";
const scratch = mkdtempSync(join(tmpdir(), "milliwatt-package-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** @param {string} command @param {string} cwd */
const output = (command, cwd) => execSync(command, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

/** @param {string} folder */
async function tryServing(folder) {
  // A group of its own, so that the server can be ended along with npx.
  const server = spawn("npx", ["--no", "milliwatt"], { cwd: folder, detached: true, stdio: ["ignore", "pipe", 2] });
  try {
    const [line] = await once(/** @type {NodeJS.EventEmitter} */ (server.stdout), "data");
    const address = /http\S+/.exec(String(line))?.[0] ?? assert.fail(`No address in: ${line}`);
    const page = await (await fetch(address)).text();
    const script = /<script[^>]* src="([^"]+)"/.exec(page)?.[1] ?? assert.fail("The page loads no script.");
    assert.equal((await fetch(new URL(script, address))).status, 200);
  } finally {
    process.kill(-Number(server.pid));
  }
}

/** Compiles with no types but the package's own, and runs the result. @param {string} folder */
function tryLibrary(folder) {
  copyFileSync("scripts/libraryUser.mts.txt", join(folder, "user.mts"));
  const flags = "--strict --module nodenext --target es2022 user.mts".split(" ");
  execFileSync(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags], {
    cwd: folder,
    stdio: "inherit",
  });
  return JSON.parse(output("node user.mjs", folder));
}

/** @param {string} name @param {string} source */
async function tryInstalling(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  output(`npm install --prefer-offline --no-audit --no-fund "${source}"`, folder);
  const summary = JSON.parse(output(`npx --no milliwatt run ${EXAMPLE} --json`, folder));
  assert.ok(summary.energy_mJ.loads > 0);
  await tryServing(folder);
  assert.deepEqual(tryLibrary(folder), summary.energy_mJ);
  console.log(`Installed from ${name}: the command runs and serves, and the library works.`);
}

output(`npm pack --silent --pack-destination "${scratch}"`, ".");
await tryInstalling("tarball", join(scratch, String(readdirSync(scratch)[0])));
// This takes the last commit, not the working tree.
await tryInstalling("git", `git+${pathToFileURL(".").href.replace(/\/$/, "")}`);
