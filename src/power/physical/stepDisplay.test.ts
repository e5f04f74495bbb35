import { expect, test } from "vitest";
import { probe } from "../../simulation/probes";
import { Recorder } from "../../simulation/recorder";
import { summarise } from "../../simulation/summary";
import { TraceRows } from "../../simulation/traceRows";
import { bus, cell, core } from "../../testing/parts";
import { designOf, expectNear, start } from "../../testing/simulate";

/** 10 mA for 5 ms in each second. */
const buffered = (resistance, esr, duration) => {
  const buffer = { kind: "capacitor", power: "main", capacitance: "100 uF", esr, leakage: "1 uA" };
  const parts = { main: bus(), cell: cell({ resistance }), buffer, mcu: core({ period: "1 s", steps: [{ run: 5 }] }) };
  return start(designOf(parts, duration, { milliwatt: 2 }));
};

test("a trace follows a capacitor's exponential, with no gap of over a fifth of the dip", () => {
  const simulation = buffered(20, 0, "5 ms");
  const rows = [];
  const tracer = new TraceRows(simulation, [probe(simulation, "main.voltage")], (time, [volts]) =>
    rows.push([time.toSeconds(), volts]),
  );
  while (!tracer.isDone) tracer.advance(100);
  // 10.001 mA through 20 Ω, with a time constant of 2 ms.
  const exact = (seconds) => 4 - 0.20002 * (1 - Math.exp(-seconds / 2e-3));
  for (const [seconds, volts] of rows) expect(Math.abs(volts - exact(seconds))).toBeLessThan(1e-3);
  for (const [index, [, volts]] of rows.slice(1).entries()) expect(rows[index][1] - volts).toBeLessThan(0.04);
});

test.each([
  ["over milliseconds", 20, 0.5],
  ["too fast and small to resolve", 1e-4, 0],
])("plots have the booked mean and no false peak for a transient %s", (_, resistance, esr) => {
  const simulation = buffered(resistance, esr, "5 s");
  const recorder = new Recorder([probe(simulation, "cell.current")], 5);
  simulation.observe(recorder);
  simulation.advance(1e6);
  const [{ min, max, mean }] = recorder.snapshot().channels;
  const { mean_mA, peak_mA } = summarise(simulation).parts.cell;
  expectNear(mean.reduce((sum, each) => sum + each) / mean.length, mean_mA, 1e-4);
  expectNear(Math.max(...max), peak_mA, 1e-4);
  expect(Math.min(...min)).toBeGreaterThan(-1e-3 * peak_mA);
});
