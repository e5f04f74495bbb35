import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { milliwatt } from "../testing/cli";
import { SHARED, hasShared } from "../testing/shared";

const CASES = join(SHARED, "cases");
const MESSY = join(SHARED, "messy");
const UNSUPPORTED = ["batteryless.expected.json", "fast-beacon.expected.json"];
const list = (folder, ending) => (hasShared ? readdirSync(folder).filter((name) => name.endsWith(ending)) : []);

function compare(actual, wanted, path) {
  if (wanted !== null && typeof wanted === "object") {
    if (Array.isArray(wanted)) expect(actual, path).toHaveLength(wanted.length);
    for (const key of Object.keys(wanted)) compare(actual?.[key], wanted[key], `${path}.${key}`);
  } else if (typeof wanted !== "number" || /\.(restarts|instructions|exit_code)$/.test(path)) {
    expect(actual, path).toBe(wanted);
  } else {
    const tolerance = path.endsWith(".soc_end") ? 0.01 : 1e-4 * Math.abs(wanted);
    expect(actual, path).toBeTypeOf("number");
    expect(Math.abs(actual - wanted), `${path} is ${actual}, not ${wanted}`).toBeLessThanOrEqual(tolerance);
  }
}

describe.skipIf(!hasShared)("the reference files", () => {
  const cases = list(CASES, ".expected.json")
    .map((name) => ({ name, ...JSON.parse(readFileSync(join(CASES, name), "utf8")) }))
    .filter(({ name, summary }) => summary && !UNSUPPORTED.includes(name));

  it.each(cases)("$name gets its answer", ({ args, summary }) => {
    const { status, stdout, stderr } = milliwatt([...args, "--json"], CASES);
    expect(status, stderr).toBe(0);
    compare(JSON.parse(stdout), summary, "summary");
  });

  it.each(list(MESSY, ".json"))("%s opens and runs untouched", (name) => {
    const { status, stdout, stderr } = milliwatt(["run", name, "--json"], MESSY);
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout).parts.core.energy_mJ).toBeGreaterThan(0);
  });
});
