import { designOf, simulate } from "../src/testing/simulate";

const MIN_EVENTS_PER_SECOND = 3e6;
const MAX_MEGABYTES = 200;
const RUNS = 3;

/** A coin cell that feeds 3 mA for 10 ms each minute and 2 uA between, until it is empty. */
function measure(capacity: string, duration: string): boolean {
  const cpu = {
    kind: "core",
    power: "bus",
    states: { active: { current: "3 mA" }, sleep: { current: "2 uA" } },
    workload: { type: "steps", steps: [{ run: "10 ms" }], period: "1 min" },
  };
  const cell = { kind: "battery", power: "bus", capacity, ocv: 3 };
  const design = designOf({ bus: { kind: "power_bus" }, cell, cpu }, duration);
  let best = 0;
  for (let run = 0; run < RUNS; run++) {
    const began = performance.now();
    const { events } = simulate(design);
    best = Math.max(best, (1000 * events) / (performance.now() - began));
  }
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(`${capacity} cell: ${(best / 1e6).toFixed(1)} million events/s, peak ${megabytes.toFixed(0)} MB`);
  return best >= MIN_EVENTS_PER_SECOND && megabytes < MAX_MEGABYTES;
}

console.log(`Targets: ${MIN_EVENTS_PER_SECOND / 1e6} million events/s (best of ${RUNS}), under ${MAX_MEGABYTES} MB`);
// The second run is ten times as long, to show that memory does not follow the length of a run.
if ([measure("22 mAh", "2 y"), measure("220 mAh", "20 y")].includes(false)) process.exitCode = 1;
