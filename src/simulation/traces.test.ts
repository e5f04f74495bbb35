import { expect, test } from "vitest";
import { Time } from "../kernel/time";
import { designOf, start } from "../testing/simulate";
import { probe } from "./probes";
import { Recorder } from "./recorder";
import { TraceRows } from "./traceRows";

function pulses(run: string, duration: string, repeat: number | true = true) {
  const cpu = {
    kind: "core",
    power: "bus",
    states: { active: { current: 5 }, sleep: { current: 0 } },
    workload: { type: "steps", steps: [{ run }], period: "2 s", repeat },
  };
  const simulation = start(
    designOf(
      { bus: { kind: "power_bus" }, cell: { kind: "battery", power: "bus", capacity: 100, ocv: 3 }, cpu },
      duration,
    ),
  );
  return { simulation, probes: [probe(simulation, "cpu.current")] };
}

test("a recording of a run that ends early keeps every microsecond spike and its charge", () => {
  const { simulation, probes } = pulses("1 us", "1 d", 10);
  const recorder = new Recorder(probes, 86_400);
  simulation.observe(recorder);
  simulation.advance(1000);
  const { channels, bucketSeconds, buckets } = recorder.snapshot();
  expect(buckets).toBeGreaterThan(1000);
  expect(channels[0]!.max.filter((mA) => mA === 5)).toHaveLength(10);
  expect(channels[0]!.mean.reduce((sum, mA) => sum + mA * bucketSeconds, 0)).toBeCloseTo(5e-5, 12);
});

test.each([
  ["at every change", undefined, "0:5 0.5:0 2:5 2.5:0 3:0"],
  ["at each multiple of an interval", Time.of(1), "0:5 1:0 2:5 3:0"],
])("a trace has a row %s", (_, every, expected) => {
  const { simulation, probes } = pulses("500 ms", "3 s");
  const rows: string[] = [];
  new TraceRows(simulation, probes, (time, [mA]) => rows.push(`${time.toString()}:${mA}`), every).advance(100);
  expect(rows.join(" ")).toBe(expected);
});
