import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { SOLAR_NODE } from "../src/app/examples";
import { formatTable } from "../src/cli/terminal";
import type { Design } from "../src/design/document";
import { setIn } from "../src/design/json";
import type { Summary } from "../src/simulation/summary";

const TARGET_EVENTS_PER_SECOND = 3e6;
const TARGET_MEGABYTES = 200;
const TRIES = 3;
const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

function coinCell(capacity: string, duration: string): Design {
  const states = { active: { current: "3 mA" }, sleep: { current: "2 uA" } };
  const workload = { type: "steps", period: "1 min", steps: [{ run: "10 ms" }] };
  const cell = { kind: "battery", power: "rail", capacity, ocv: 3 };
  const mcu = { kind: "core", power: "rail", states, workload };
  return { milliwatt: 1, simulation: { duration }, parts: { rail: { kind: "power_bus" }, cell, mcu } };
}

const lastingSolarNode = setIn(
  setIn(SOLAR_NODE, ["parts", "cell", "capacity"], "2 Ah"),
  ["simulation", "duration"],
  "2 y",
);
const BENCHMARKS = [
  { name: "Coin cell, 10 y", design: coinCell("220 mAh", "20 y"), target: TARGET_EVENTS_PER_SECOND },
  {
    name: "Ten times the cell, 100 y",
    design: coinCell("2200 mAh", "200 y"),
    target: TARGET_EVENTS_PER_SECOND,
    tries: 1,
  },
  { name: "Solar node, 2 y", design: lastingSolarNode, target: 0 },
];

/** Times the whole process of the built command, start-up included. */
function measure(file: string): { events: number; seconds: number; megabytes: number } {
  const started = performance.now();
  const command = ["--import", REPORT_MEMORY, "dist/cli/milliwatt.js", "run", file, "--json"];
  const { stdout, stderr, status } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(`The run failed: ${stderr}`);
  const seconds = (performance.now() - started) / 1000;
  return { events: (JSON.parse(stdout) as Summary).events, seconds, megabytes: (Number(stderr) * 1024) / 1e6 };
}

const folder = mkdtempSync(join(tmpdir(), "milliwatt-bench-"));
const rows = BENCHMARKS.map(({ name, design, target, tries = TRIES }) => {
  const file = join(folder, "design.json");
  writeFileSync(file, JSON.stringify(design));
  const { events, seconds, megabytes } = Array.from({ length: tries }, () => measure(file)).sort(
    (a, b) => a.seconds - b.seconds,
  )[0]!;
  const isMet = events / seconds >= target && megabytes < TARGET_MEGABYTES;
  if (!isMet) process.exitCode = 1;
  return [
    name,
    String(events),
    seconds.toFixed(2),
    (events / seconds / 1e6).toFixed(2),
    megabytes.toFixed(0),
    isMet ? "met" : "MISSED",
  ];
});
rmSync(folder, { recursive: true });

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}`);
console.log(formatTable([["Design", "Events", "Seconds", "Million events/s", "Peak MB", "Targets"], ...rows]));
console.log(
  `Targets: ${TARGET_EVENTS_PER_SECOND / 1e6} million events/s on the coin cell; under ${TARGET_MEGABYTES} MB on all.`,
);
