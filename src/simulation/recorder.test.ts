import { expect, test } from "vitest";
import { bus, cell, core, designOf, expectNear, start } from "../testing/simulate";
import { probe } from "./probes";
import { Recorder } from "./recorder";

test("a year's recording keeps a millisecond's spike, in its place and with its charge", () => {
  const steps = [{ sleep: "100 d" }, { run: "1 ms" }, { sleep: "1 y" }];
  const simulation = start(designOf({ main: bus(), cell: cell(), mcu: core({ steps }) }, "1 y"));
  const recorder = new Recorder([probe(simulation, "mcu.current")], 365 * 86_400);
  simulation.system.network.integrator.observer = recorder;
  simulation.advance(Infinity);
  const { bucketSeconds, buckets, channels } = recorder.snapshot();
  const spike = channels[0].max.indexOf(10);
  expect([buckets, spike]).toEqual([2048, Math.floor((100 / 365) * 2048)]);
  expectNear(channels[0].mean[spike] * bucketSeconds, 10 * 1e-3);
});
