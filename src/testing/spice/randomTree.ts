// Random power trees that the netlist can express: no store gets full or empty, the core keeps its power, and the
// circuit has one stable solution at a time, since ngspice finds the nearest and not the highest.
import { Dice } from "../mutate";
import { curve } from "../parts";
import { designOf } from "../simulate";

const DURATION_MS = 1000;
const LIGHT = { input_file: "light", period: 170 };
const CURRENTS = { input_file: "currents", period: 230 };

class Tree {
  parts = { main: { kind: "power_bus" } };
  /** Pairs of steps: one changes a part's state, and the other changes it back. */
  toggles = [];

  constructor(seed) {
    this.dice = new Dice(seed);
  }

  random = () => this.dice.below(1e9) / 1e9;
  between = (low, high) => Number((low * (high / low) ** this.random()).toPrecision(4));
  pick = (...choices) => this.dice.pick(choices);
  maybe = (value, chance = 0.5) => (this.random() < chance ? value : undefined);
  times = (low, high, make) => Array.from({ length: low + this.dice.below(high - low + 1) }, make);
  factor = (cold, hot) => this.maybe(curve("factor", [-10, 25, 40], [cold, 1, hot]), 0.4);

  add(part, power) {
    const name = `${part.kind}${Object.keys(this.parts).length}`;
    this.parts[name] = { ...part, power };
    return name;
  }

  toggle(set, first, second) {
    this.toggles.push([first, second].map((state) => ({ set, state })));
  }

  addLink(link, power, isSwitched) {
    if (!link) return power;
    if (!isSwitched) return this.add(link, power);
    const [initial_state, other] = this.pick(["on", "off"], ["off", "on"]);
    const name = this.add({ ...link, initial_state, shutdown: this.maybe(this.between(0.01, 0.1)) }, power);
    this.toggle(name, other, initial_state);
    return name;
  }

  passive(kind, mayBeIdeal = true) {
    const resistance = kind !== "resistor" && mayBeIdeal ? this.maybe(this.between(0.5, 4)) : this.between(0.5, 4);
    if (kind === "diode") return { kind, resistance, forward: this.maybe(this.between(0.1, 0.4)) };
    return kind && { kind, resistance, quiescent: kind === "switch" ? this.quiescent() : undefined };
  }

  quiescent() {
    return this.maybe(this.between(0.01, 0.3));
  }

  efficiency() {
    const percents = () => [this.between(60, 75), this.between(80, 95), this.between(75, 90)];
    const overCurrent = () => curve("efficiency", [0.5, 4, 15], percents());
    return this.pick(
      { efficiency: this.between(70, 98) },
      { input_variable: "current", ...overCurrent() },
      { input_variable: "voltage", ...curve("efficiency", [1.5, 3, 5], percents()) },
      { efficiency_curves: [2.5, 3.6, 4.2].map((input_voltage) => ({ input_voltage, ...overCurrent() })) },
    );
  }

  battery() {
    const [series, parallel] = [this.pick(1, 1, 2, 3), this.pick(1, 1, 2)];
    const ohms = () => {
      const least = this.between(1, 3) / series;
      return this.pick(least, curve("resistance", [10, 55, 90], [2 * least, 1.2 * least, least]));
    };
    const volts = [3.1, this.between(3.5, 3.65), this.between(3.7, 3.85), 4.2].map((each) => each / series);
    return {
      kind: "battery",
      capacity: this.between(0.1, 0.3) / parallel,
      soc_init: this.between(55, 70),
      ocv: this.maybe(curve("voltage", [0, 45, 60, 100], volts), 0.8) ?? volts[2],
      resistance: ohms(),
      rc: this.times(0, 2, () => ({ resistance: ohms(), time_constant: this.between(1, 500) })),
      // Enough to show within a second.
      self_discharge: this.maybe(this.between(1e6, 5e6)),
      resistance_factor: this.factor(1.6, 0.8),
      capacity_factor: this.factor(0.8, 1.05),
      self_discharge_factor: this.factor(0.3, 2),
      rechargeable: this.maybe(false, 0.25),
      series,
      parallel,
    };
  }

  supercap() {
    const figures = { capacitance: this.between(0.08, 0.3), esr: this.between(0.5, 5), leakage: this.quiescent() };
    return { kind: "supercap", ...figures, v_init: this.between(3.5, 4), v_on: 1.5, v_off: 1, v_max: 9 };
  }

  addCapacitor(bus, v_init) {
    const figures = { capacitance: this.between(2e-5, 2e-3), leakage: this.maybe(this.between(0.005, 0.05)) };
    this.add({ kind: "capacitor", ...figures, esr: this.maybe(this.between(0.2, 5)), v_init }, bus);
  }

  /** Returns whether the bus has a store that always takes a surplus. */
  addStores() {
    const kinds = this.times(1, 3, () => this.pick(undefined, undefined, "diode", "diode", "switch", "resistor"));
    for (const [index, kind] of kinds.entries()) {
      const link = this.addLink(this.passive(kind), "main", kind === "switch" && index > 0);
      this.add(this.maybe(this.supercap(), 0.25) ?? this.battery(), link);
    }
    return kinds[0] !== "diode";
  }

  panel() {
    const [voc, isc] = [this.between(4.2, 6), this.between(4, 20)];
    const measured = curve("current", [0, 0.5 * voc, 0.75 * voc, 0.9 * voc], [isc, 0.97 * isc, 0.85 * isc, 0.45 * isc]);
    const figures = { voc, isc, vmp: voc * this.between(0.72, 0.82), imp: isc * this.between(0.86, 0.93) };
    return {
      kind: "panel",
      ...this.pick(figures, { curve: measured }),
      scale: this.maybe(this.between(0.5, 1.5)),
      rated_light: this.maybe(800),
      light: this.maybe(LIGHT, 0.7) ?? this.between(200, 1000),
    };
  }

  charger(servesPanel) {
    const mppt = servesPanel ? this.maybe(this.between(60, 90)) : undefined;
    return {
      kind: "charger",
      ...this.pick({ type: "linear", dropout: this.maybe(this.between(0.1, 0.5)) }, { ...this.efficiency(), mppt }),
      // No two are alike: nothing says how chargers with one v_max share a load.
      v_max: (this.maybe(this.between(3.6, 3.9), 0.7) ?? 4.3) + Object.keys(this.parts).length * 1e-4,
      current_limit: this.maybe(this.between(2, 10)),
      quiescent: this.quiescent(),
      temperature_min: this.maybe(0, 0.3),
      temperature_max: this.maybe(35, 0.3),
    };
  }

  addHarvester(takesSurplus) {
    const source = { kind: "source", vref: this.between(3.6, 5.5), iref: this.pick(CURRENTS, this.between(1, 12)) };
    const part = this.maybe(this.panel(), 0.65) ?? source;
    const isPanel = part.kind === "panel";
    const bounded = [this.charger(isPanel), this.charger(isPanel), this.charger(isPanel), this.passive("diode")];
    const converter = { kind: "converter", ...this.pick({ type: "linear" }, this.efficiency()) };
    const others = [undefined, this.passive(this.pick("switch", "resistor")), converter];
    const link = this.pick(...bounded, ...(takesSurplus ? others : []));
    this.add(part, this.addLink(link, "main", link?.kind === "switch"));
  }

  draw(mA, mayBePower) {
    const ways = [{ current: mA }, { resistance: 3000 / mA }, ...(mayBePower ? [{ power: 2.5 * mA }] : [])];
    return { ...this.pick(...ways), current_factor: this.factor(0.7, 1.3) };
  }

  addSensor(power, { vref, isLimited } = {}) {
    const [idle, busy] = [this.between(0.2, 2), this.between(3, 10)].map((mA) => this.draw(mA, !isLimited));
    const v_off = this.between(0.9, 1.4);
    const thresholds = { v_off, v_on: this.maybe(v_off + this.between(0.15, 0.3), 0.7) };
    const keys = { kind: "sensor", vref, initial_state: "idle", states: { idle, busy }, ...thresholds };
    this.toggle(this.add(keys, power), "busy", "idle");
  }

  /** A link and the voltage that it is set to. Only a firm bus can feed a converter that steps up. */
  regulator(isFirm, fedAt = Infinity) {
    const topology = this.pick("linear", "buck", ...(isFirm ? ["boost", "buck_boost"] : []));
    const law =
      topology === "linear"
        ? { type: "linear", dropout: this.maybe(this.between(0.1, 0.6), 0.8) }
        : { topology, ...this.efficiency() };
    const low = this.between(1.9, 2.3);
    const vref = this.pick(low, topology.includes("boost") ? this.between(6.2, 7) : this.between(3.3, 4.2));
    return [
      { kind: "converter", ...law, quiescent: this.quiescent() },
      topology === "linear" ? Math.min(vref, fedAt) : vref,
    ];
  }

  addBranch(power, depth, { fedAt = Infinity, isUnlimited = false } = {}) {
    const kind = this.pick("converter", "converter", "converter", "converter", "switch", "diode", "resistor");
    const isBus = depth < 2 && this.random() < 0.65;
    const hasCapacitor = isBus && (kind === "converter" || !isUnlimited) && this.random() < 0.7;
    const [link, vref] =
      kind === "converter" ? this.regulator(depth === 0, fedAt) : [this.passive(kind, !hasCapacitor)];
    // Or an empty capacitor would pull the main bus down, and the core with it.
    if (hasCapacitor && kind !== "converter" && depth === 0) link.resistance += 10;
    const isLimited = kind === "converter" && (hasCapacitor || (!isBus && this.random() < 0.4));
    if (isLimited) link.current_limit = this.between(3, 15);
    const isSwitched = kind === "switch" || (kind === "converter" && this.random() < 0.4);
    const name = this.addLink(link, power, isSwitched);
    if (!isBus) return this.addSensor(name, { vref, isLimited });
    const bus = this.add({ kind: "power_bus", vref }, name);
    if (hasCapacitor) this.addCapacitor(bus, this.pick(0, this.between(1.5, 4)));
    this.addSensor(bus);
    if (this.random() < 0.5)
      this.addBranch(bus, depth + 1, { fedAt: vref, isUnlimited: kind === "converter" ? !isLimited : isUnlimited });
  }

  addCore() {
    const [link, vref] = this.maybe(this.regulator(true), 0.4) ?? [];
    const sets = this.toggles.flatMap(([first, second]) => {
      const [early, late] = [this.random(), this.random()].sort((a, b) => a - b);
      return [
        [early, first],
        [late, second],
      ];
    });
    const period = this.pick(190, 310, 470);
    const ms = () => this.between(0.4, 0.95) * (period / (sets.length + 1));
    const pause = () => this.pick({ run: ms() }, { sleep: ms() });
    const steps = [{ run: ms() }, ...sets.sort(([a], [b]) => a - b).flatMap(([, step]) => [step, pause()])];
    const states = { active: this.draw(this.between(3, 10), true), sleep: this.draw(this.between(0.1, 1), true) };
    const workload = { type: "steps", period, steps };
    this.add({ kind: "core", vref, states, workload }, this.addLink(link, "main"));
  }
}

export function randomTree(seed) {
  const tree = new Tree(seed);
  const takesSurplus = tree.addStores();
  if (!takesSurplus || tree.maybe(true, 0.4)) tree.addCapacitor("main", tree.between(3.3, 4));
  tree.times(0, 2, () => tree.addHarvester(takesSurplus));
  tree.times(1, 2, () => tree.addBranch("main", 0));
  if (tree.maybe(true, 0.3)) tree.addSensor("main");
  tree.addCore();
  const samples = (make) => ({ text: tree.times(5, 5, make).join("\n") });
  return designOf(tree.parts, DURATION_MS, {
    milliwatt: 2,
    simulation: { duration: DURATION_MS, temperature: { input_file: "temperature", period: 210 } },
    files: {
      light: samples(() => tree.maybe(tree.between(100, 1100), 0.8) ?? 0),
      currents: samples(() => tree.between(0.5, 12)),
      temperature: samples(() => tree.between(5, 65) - 20),
    },
  });
}
