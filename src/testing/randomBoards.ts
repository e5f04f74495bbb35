import fc from "fast-check";
import { analyse } from "../design/analyse";
import { asDesign } from "../design/document";
import { isError } from "../design/problems";
import { summarise } from "../simulation/summary";
import { curve } from "./parts";
import { start } from "./simulate";

const either = fc.constantFrom;
const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary, weight: 1 });
const part = (kind, keys) => fc.record({ kind: fc.constant(kind), ...keys }, { noNullPrototype: true });
const overTemperature = (cold, warm) => rarely(fc.constant(curve("factor", [-20, 25], [cold, warm])));

const seriesLink = fc.oneof(
  part("diode", { forward: either(0, 0.3), resistance: either(0, 2, 50) }),
  part("switch", {
    resistance: either(0, 0.1, 20),
    quiescent: either(0, "1 uA"),
    shutdown: either(0, "10 nA"),
    initial_state: either("on", "on", "off"),
  }),
  part("resistor", { resistance: either(0, 0.05, 10, 300) }),
);

const efficiency = either(
  { efficiency: 85 },
  { input_variable: "current", ...curve("efficiency", [0.01, 2, 20], [55, 92, 80]) },
  {
    efficiency_curves: [
      { input_voltage: 2.5, ...curve("efficiency", [0.01, 20], [70, 92]) },
      { input_voltage: 4, ...curve("efficiency", [0.01, 20], [50, 80]) },
    ],
  },
);
const withEfficiency = (link) => fc.tuple(link, efficiency).map(([keys, more]) => ({ ...keys, ...more }));
const converterKeys = {
  current_limit: either(undefined, 3, 40, 40, 300),
  quiescent: either(0, "2 uA"),
  initial_state: either("on", "on", "on", "off"),
};
const converter = fc.oneof(
  part("converter", { ...converterKeys, type: fc.constant("linear"), dropout: either(0, 0.2) }),
  withEfficiency(part("converter", { ...converterKeys, topology: either("buck", "boost", "buck_boost") })),
);
const chargerKeys = {
  v_max: either(3.6, 4.1, 4.2),
  current_limit: either(undefined, 2, 30),
  quiescent: either(0, "1 uA"),
  temperature_min: rarely(fc.constant(0)),
};
const charger = fc.oneof(
  part("charger", { ...chargerKeys, type: fc.constant("linear"), dropout: either(0, 0.3) }),
  withEfficiency(part("charger", { ...chargerKeys, mppt: either(undefined, 80) })),
);

const battery = part("battery", {
  capacity: either(0.05, 2, 200),
  soc_init: fc.oneof(fc.constant(100), between(5, 100)),
  soc_end: either(0, 3),
  ocv: either(3.6, "messy", curve("voltage", [0, 20, 100], [2.5, 3.5, 4.2])),
  resistance: either(0, 0.2, 8, 60, curve("resistance", [0, 100], [40, 2])),
  rc: fc.array(
    fc.record({
      resistance: either(1, 20, curve("resistance", [0, 100], [30, 3])),
      time_constant: either("5 ms", "3 s", "10 min"),
    }),
    { maxLength: 2 },
  ),
  self_discharge: either(0, 20),
  cutoff: rarely(fc.constant(2.7)),
  resistance_factor: overTemperature(4, 1),
  capacity_factor: overTemperature(0.7, 1),
  rechargeable: either(true, true, false),
});
const supercap = part("supercap", {
  capacitance: either("10 mF", "1 F"),
  esr: either(0, 0.1, 25),
  leakage: either(0, "5 uA"),
  v_init: either(0, 3.3, 3.6, 4.2),
  v_on: either(3.3, 3.6),
  v_off: either(1.8, 3),
  v_max: fc.constant(4.2),
});
const capacitor = part("capacitor", {
  capacitance: either("100 nF", "10 uF", "100 uF", "10 mF"),
  esr: either(0, 0.02, 0.5, 10),
  leakage: either(0, "1 uA"),
  v_init: rarely(either(0, 2, 5)),
});

const light = either(0, 300, 1000, { input_file: "light" });
const harvester = fc.oneof(
  part("source", { vref: either(2, 3.6, 4.2, 5), iref: between(0, 6) }),
  fc.tuple(either(2.5, 4.5, 6), either(0.1, 5, 40), light).map(([voc, isc, light]) => {
    return { kind: "panel", voc, isc, vmp: 0.8 * voc, imp: 0.9 * isc, light };
  }),
  part("panel", { curve: fc.constant(curve("current", [0.1, 2, 3.5, 4.4, 4.8], [6, 5.9, 5, 2, 0])), light }),
);

const draw = (mA) => either({ current: mA }, { current: mA }, { power: 3 * mA }, { resistance: 3000 / mA });
const reset = either({}, {}, { v_off: 1.6 }, { v_off: 2.2, v_on: 2.8 });
const sensor = fc
  .tuple(draw(0.002), either(0.5, 8, 25).chain(draw), either(3, 40, 900), reset, overTemperature(0.5, 1))
  .map(([idle, busy, delay, keys, current_factor]) => {
    const states = { idle: { ...idle, current_factor }, busy: { ...busy, delay } };
    return { kind: "sensor", initial_state: "idle", states, ...keys };
  });

const outputVolts = either(1.8, 3, 3.6, 5);
const { consumer } = fc.letrec((tie) => ({
  consumer: fc.oneof(
    { maxDepth: 2 },
    fc.record({
      part: sensor,
      link: fc.option(fc.oneof(seriesLink, converter), { nil: undefined }),
      volts: outputVolts,
    }),
    fc.record({
      link: fc.oneof(seriesLink, converter),
      volts: outputVolts,
      capacitors: fc.array(capacitor, { maxLength: 2 }),
      behind: fc.array(tie("consumer"), { minLength: 1, maxLength: 2 }),
    }),
  ),
}));

/** How long each sample of a series holds, as a share of the run. */
const SHARES = { light: 0.285, air: 0.385 };

function boardOf(given, seconds) {
  const { isRegulated, stores, harvesters, capacitors, consumers, core, waits, temperature, picks } = given;
  const parts = { main: { kind: "power_bus", vref: isRegulated ? 3.3 : undefined } };
  const add = (keys, power) => {
    const name = `${keys.kind}${Object.keys(parts).length}`;
    parts[name] = { ...keys, power };
    return name;
  };
  const hang = (keys, link, bus) => add(keys, link ? add(link, bus) : bus);
  const addConsumer = ({ part, link, volts, capacitors, behind }, bus) => {
    const vref = link?.kind === "converter" ? volts : undefined;
    const name = hang({ ...(part ?? { kind: "power_bus" }), vref }, link, bus);
    for (const each of capacitors ?? []) add(each, name);
    for (const each of behind ?? []) addConsumer(each, name);
  };
  for (const [store, link, regulator] of stores) hang(store, isRegulated ? regulator : link, "main");
  for (const [source, link] of harvesters) hang(source, link, "main");
  for (const each of capacitors) add(each, "main");
  for (const each of consumers) addConsumer(each, "main");

  const settable = Object.keys(parts).filter((name) => /^(sensor|switch|converter)/.test(name));
  const steps = picks.flatMap(([pick, isOn, pause]) => {
    const name = settable[pick % settable.length];
    const state = name?.startsWith("sensor") ? "busy" : isOn ? "on" : "off";
    return [...(name ? [{ set: name, state }] : []), ...(pause ? [{ sleep: pause }] : [])];
  });
  const workload = { type: "steps", period: "2 s", steps: [{ run: core.runMs }, ...steps] };
  const states = { active: core.active, sleep: { current: "3 uA" } };
  parts.mcu = { kind: "core", power: "main", states, workload, ...core.reset };
  const simulation = { duration: `${seconds} s`, temperature, at_outage: waits ? "wait" : "stop" };
  const files = { light: { text: "900\n0\n120\n1100\n" }, air: { text: "20\n-15\n3\n" } };
  const timed = (_, value) =>
    value?.input_file ? { ...value, period: `${seconds * SHARES[value.input_file]} s` } : value;
  return asDesign(JSON.parse(JSON.stringify({ milliwatt: 2, simulation, parts, files }, timed)));
}

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

/** Valid power trees of every kind of part, ideal ones too, under firmware that switches whatever it can. */
export const randomBoards = (seconds) =>
  fc
    .record({
      isRegulated: either(false, false, false, false, true),
      stores: fc.array(fc.tuple(fc.oneof(battery, battery, supercap), maybe(seriesLink), maybe(converter)), {
        minLength: 1,
        maxLength: 2,
      }),
      harvesters: fc.array(fc.tuple(harvester, fc.oneof(maybe(seriesLink), charger, converter)), { maxLength: 2 }),
      capacitors: fc.array(capacitor, { maxLength: 2 }),
      consumers: fc.array(consumer, { maxLength: 3 }),
      core: fc.record({ runMs: either(1, 20), active: draw(4), reset }),
      picks: fc.array(fc.tuple(fc.nat(99), fc.boolean(), either(0, 5, 60, 200)), { maxLength: 6 }),
      waits: fc.boolean(),
      temperature: either(25, -10, { input_file: "air", unit: "°C" }),
    })
    .map((given) => boardOf(given, seconds))
    .filter((design) => !analyse(design).problems.some(isError));

/** A part that loses power as it starts tries again a hundred times a second. Such a run is only followed this far. */
const MOST_POWER_CHANGES = 1500;

/** Counts the solver's work, and throws rather than hang. Nothing if the main bus has no solution. */
export function runBoard(design, { isPlain = false, slice = 200, before = undefined } = {}) {
  try {
    const simulation = start(design);
    const { power, kernel } = simulation.system;
    const capacitors = power.circuit.stores.filter(({ farads }) => farads < Infinity);
    const startVolts = capacitors.map(({ name, volts }) => [name, volts.value]);
    if (isPlain) simulation.skipper = undefined;
    before?.(simulation);
    const happenings = () => kernel.eventCount + simulation.sequencer.laps;
    const solve = power.solver.solve.bind(power.solver);
    let solutions = 0;
    power.solver.solve = (lead) => {
      if (++solutions > 2e5 + 2000 * happenings()) throw new Error(`It hangs: ${JSON.stringify(design)}`);
      solve(lead);
    };
    while (!simulation.end && simulation.sequencer.laps < MOST_POWER_CHANGES) simulation.advance(slice);
    return { design, simulation, summary: summarise(simulation), startVolts, solutions, happenings: happenings() };
  } catch (cause) {
    if (/rise without end/.test(cause.message)) return undefined;
    throw cause;
  }
}
