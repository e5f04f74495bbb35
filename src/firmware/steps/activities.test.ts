import { expect, test } from "vitest";
import { analyse } from "../../design/analyse";
import { renamePart } from "../../design/edits";
import { withNeededFormat } from "../../design/formatVersion";
import { describeProblem } from "../../design/problems";
import { Time } from "../../kernel/time";
import { probe } from "../../simulation/probes";
import { summarise } from "../../simulation/summary";
import { bus, cell, converter, core, curve, load, source, supercap } from "../../testing/parts";
import { designOf, expectNear, simulate, simulatePlainly, start } from "../../testing/simulate";

const activity = (name, every, steps, offset) => ({ name, every, offset, steps });
const mcu = (...activities) => ({ ...core({}), workload: { type: "activities", activities } });
const board = (parts, duration, rest) =>
  designOf({ main: bus(), cell: cell(), ...parts }, duration, { milliwatt: 2, ...rest });
const countsOf = ({ activities }) => Object.values(activities).map(({ count }) => count);

/** The core's current at each of these times, in ms. */
function currentsAt(design, times) {
  const simulation = start(design);
  const { read } = probe(simulation, "mcu.current");
  return times.map((ms) => (simulation.advance(1e6, Time.of(ms / 1000)), read()));
}

test("each activity keeps its own rhythm from its offset, and the core sleeps between", () => {
  const summary = simulate(
    board({ mcu: mcu(activity("a", "1 s", [{ run: 2 }]), activity("b", "1 min", [{ run: 30 }], "30.5 s")) }, "1 h"),
  );
  expect([countsOf(summary), summary.warnings]).toEqual([[3600, 60], []]);
  expectNear(summary.parts.mcu.states.active.time_s, 7.2 + 1.8);
});

test("the one due longest goes first, and on a tie the first in the list", () => {
  const states = Object.fromEntries(
    ["active", "sleep", "a", "b", "c", "d"].map((name, current) => [name, { current }]),
  );
  const stay = (name, offset) => activity(name, "1 s", [{ sleep: 10, state: name }], offset);
  const design = board({ mcu: { ...mcu(stay("a", 5), stay("b", 5), stay("c", 2), stay("d", 0)), states } }, "1 s");
  expect(currentsAt(design, [1, 11, 21, 31, 41])).toEqual([5, 4, 2, 3, 1]);
});

test.each([
  ["just as it ends is in time", [activity("a", 10, [{ run: 10 }])], [100], []],
  ["while it runs is missed", [activity("a", 10, [{ run: 11 }])], [50], ["at 10.0 ms, when it was still running"]],
  [
    "while it waits is missed",
    [activity("long", "1 s", [{ sleep: 35 }]), activity("a", 10, [{ run: 1 }])],
    [1, 97],
    ["at 10.0 ms, when it was still waiting"],
  ],
])("a turn that comes %s", (_, activities, counts, warnings) => {
  const summary = simulate(board({ mcu: mcu(...activities) }, "1 s"));
  expect([countsOf(summary), summary.warnings]).toEqual([
    counts,
    warnings.map((text) => expect.stringContaining(text)),
  ]);
});

test.each([
  ["even steps", "current (mA)\n2\n2\n7\n", { period: 10 }, [2, 2, 7, 10, 0]],
  ["uneven steps", "time (ms),current (mA)\n0,3\n4,6\n20,8\n25,1\n", {}, [3, 6, 8]],
])("a play step draws a measured current in %s, and then the state's own again", (_, text, keys, currents) => {
  const steps = [{ play: { input_file: "i.csv", ...keys } }, { run: 10 }];
  const design = board({ mcu: core({ period: "1 s", steps }) }, "2 s", { files: { "i.csv": { text } } });
  const times = [1, 11, 21, 31, 41].slice(0, currents.length);
  expect(currentsAt(design, [...times, ...times.map((ms) => ms + 1000)])).toEqual([...currents, ...currents]);
});

test("after a loss of power the turns count from the restart, and a capture starts from its top", () => {
  // On for 1 s and off for 2 s.
  const supply = {
    cell: supercap({ capacitance: "2 mF" }),
    c: converter({ type: "linear" }),
    sun: source(4, 1, "c"),
    lamp: load(3),
  };
  const play = { input_file: "i", period: "200 ms", unit: "pA" };
  const design = board({ ...supply, mcu: mcu(activity("a", "700 ms", [{ play }], "100 ms")) }, "8 s", {
    files: { i: { text: "1\n2\n" } },
  });
  const summary = simulate(design);
  expect(countsOf(summary)).toEqual([6]);
  expectNear(summary.parts.mcu.states.active.time_s, 3 * (0.4 + 0.2), 1e-6);
});

test("colliding activities are skipped through, with the counts of the plain path", () => {
  const activities = [
    activity("measure", "1 min", [{ run: 4 }, { sleep: 1300 }], "30.5 s"),
    activity("upload", "1 h", [{ play: { input_file: "i", period: "700 ms", unit: "mA" } }], "28.6 s"),
    activity("advertise", "1 s", [{ run: 3 }], 500),
  ];
  const sloped = cell({ ocv: curve("voltage", [0, 100], [3, 4]), resistance: 5 });
  const design = board({ cell: sloped, mcu: mcu(...activities) }, "2 d", { files: { i: { text: "8\n22\n35\n" } } });
  const simulation = start(design);
  let instants = 0;
  while (!simulation.end) instants += simulation.advance(1e9);
  const [fast, plain] = [summarise(simulation), simulatePlainly(design)];
  expect([fast.activities, fast.events, fast.warnings]).toEqual([plain.activities, plain.events, plain.warnings]);
  expectNear(fast.parts.cell.energy_mJ, plain.parts.cell.energy_mJ, 1e-6);
  expect(instants).toBeLessThan(plain.events / 4);
});

test("a check reaches an activity's count", () => {
  const checks = [{ metric: "activities.a.count", min: 61 }];
  expect(simulate(board({ mcu: mcu(activity("a", "1 min", [{ run: 1 }])) }, "1 h", { checks })).checks).toEqual([
    { name: "activities.a.count", passed: false, value: 60 },
  ]);
});

test.each([
  [[activity("a", 5, []), activity("a", 7, [])], 2, /activities\.1\.name: "mcu" already has an activity named "a"/],
  [[activity("a.b", 5, [])], 2, /activities\.0\.name: .*dot/],
  [[activity("a", 0, [])], 2, /activities\.0\.every: .*above zero/],
  [[activity("a", 5, [{ read: "x" }])], 2, /activities\.0\.steps\.0\.read: There is no sensor "x"/],
  [[activity("a", 5, [])], 1, /workload\.type: Format 1 does not allow activities/],
])("a mistake names its place: %#", (activities, milliwatt, message) => {
  const { problems } = analyse(board({ mcu: mcu(...activities) }, "1 s", { milliwatt }));
  expect(problems.map(describeProblem)).toEqual([expect.stringMatching(message)]);
});

test("edits follow into activities, and move a design to format 2", () => {
  const design = board({ lamp: load(1), mcu: mcu(activity("a", 5, [{ set: "lamp", state: "on" }])) }, "1 s", {
    milliwatt: 1,
  });
  expect(renamePart(design, "lamp", "led").parts.mcu.workload.activities[0].steps).toEqual([
    { set: "led", state: "on" },
  ]);
  expect(withNeededFormat(board({}, "1 s", { milliwatt: 1 }), design).milliwatt).toBe(2);
});
