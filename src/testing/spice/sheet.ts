import { clamp, lookUp } from "./curves";

/** An ideal drop of 0 V is this conductance: 1 µV at 10 mA. */
export const SIEMENS = 1e4;
/** How long a step in time takes. */
export const EDGE_SECONDS = 1e-7;
/** Every node has this to ground, so that ngspice can follow a jump by shortening its step. */
const STRAY_FARADS = 1e-10;
const LATCH_GAIN = 500;

/** A netlist under construction, with what to read from its result. Design values are bare numbers. */
export class Sheet {
  lines = [];
  /** By part: the names of the signals at its terminals. */
  terminals = new Map();
  /** Pairs of a label and a test, which is given a function that reads signals. */
  modes = [];

  constructor(design) {
    this.design = design;
    this.parts = design.parts;
    this.seconds = design.simulation.duration / 1000;
  }

  add(...lines) {
    this.lines.push(...lines);
  }

  node(name, startVolts = 0) {
    this.add(`Cstray_${name} ${name} 0 ${STRAY_FARADS} ic=${startVolts}`, `.ic v(${name})=${startVolts}`);
  }

  /** A named quantity. */
  value(name, expression) {
    this.add(`B${name} ${name} 0 V = ${expression}`);
    return `v(${name})`;
  }

  /** A quantity that starts at `start` and changes at `rate` per second. */
  state(name, start, rate, farads = 1e-9) {
    this.add(`C${name} ${name} 0 ${farads} ic=${start}`, `.ic v(${name})=${start}`);
    this.add(`B${name} 0 ${name} I = ${farads} * (${rate})`);
    return `v(${name})`;
  }

  /** Drives a current in amperes from one node to another. */
  current(name, from, to, amps) {
    this.add(`B${name} ${from} ${name}_m I = ${amps}`);
    return this.ammeter(name, `${name}_m`, to);
  }

  ammeter(name, from, to) {
    this.add(`V${name} ${from} ${to} 0`);
    return `i(v${name})`;
  }

  /** A quantity that holds each of the [ms, value] pairs until the next. */
  steps(name, changes) {
    const points = changes.flatMap(([ms, value], index) =>
      index === 0 ? [0, value] : [ms / 1000, changes[index - 1][1], ms / 1000 + EDGE_SECONDS, value],
    );
    this.add(`V${name} ${name} 0 pwl(${points.join(" ")})`);
    return `v(${name})`;
  }

  /** A function of a number or a series. */
  series(name, series, of = (sample) => sample) {
    if (typeof series === "number") return `(${of(series)})`;
    const samples = this.design.files[series.input_file].text.trim().split("\n").map(Number);
    const length = Math.ceil(this.design.simulation.duration / series.period);
    const changes = Array.from({ length }, (_, at) => [at * series.period, of(samples[at % samples.length])]);
    return this.steps(name, changes);
  }

  ofTemperature(name, of) {
    return this.series(name, this.design.simulation.temperature ?? 25, of);
  }

  factor(name, factor) {
    return factor ? this.ofTemperature(name, (celsius) => lookUp(factor.lut, celsius)) : "1";
  }

  /** 1 while the one core's steps have `part` in `state`, else 0. */
  isIn(part, state) {
    const [coreName, { workload }] = Object.entries(this.parts).find(([, { kind }]) => kind === "core") ?? ["", {}];
    const changes = new Map([[0, this.parts[part].initial_state ?? "on"]]);
    for (let start = 0; workload && start < this.design.simulation.duration; start += workload.period) {
      let ms = start;
      for (const step of [...workload.steps, { sleep: 0 }]) {
        if (step.set === part) changes.set(ms, step.state);
        if (part === coreName && !step.set) changes.set(ms, step.run ? "active" : "sleep");
        ms += step.run ?? step.sleep ?? 0;
      }
    }
    const levels = [...changes].map(([ms, entered]) => [ms, Number(entered === state)]);
    return this.steps(
      `${part}_is_${state}`,
      levels.filter(([, level], at) => level !== levels[at - 1]?.[1]),
    );
  }

  /** 1 from when `level` rises to 1 until it falls to −1, else 0. */
  latch(name, level) {
    // The switch sees only the threshold ahead of it, since a wild Newton iterate could throw it from the other.
    const ahead = `v(${name}) * ${clamp(level, -1.05, 0)} + (1 - v(${name})) * ${clamp(level, 0, 1.05)}`;
    // ngspice steps to within 50 mV of a switch's threshold, which the gain makes some 10 µV.
    this.state(`${name}_level`, 0, `(${LATCH_GAIN} * (${ahead}) - v(${name}_level)) / 3e-8`, 1e-15);
    this.add(`S${name} one ${name}_flip ${name}_level 0 latch off`, `R${name} ${name}_flip 0 1`);
    // A step in which the switch undoes its own cause never converges, so its effect comes 20 ns late.
    const lagging = this.state(`${name}_lag`, 0, `(v(${name}_flip) - v(${name}_lag)) / 5e-8`);
    return this.value(name, clamp(`(${lagging} - 0.3) / 0.4`, 0, 1));
  }

  mode(label, test) {
    this.modes.push([label, test]);
  }

  text({ maxStepSeconds, reltol, chgtol = 1e-7 }) {
    return [
      "board",
      "Vone one 0 1",
      `.model latch sw vt=0 vh=${LATCH_GAIN} ron=1e-3 roff=1e6`,
      ...this.lines,
      `.options method=gear reltol=${reltol} trtol=1 abstol=1e-8 vntol=1e-7 chgtol=${chgtol} itl4=50`,
      `.tran 1e-8 ${this.seconds} 0 ${maxStepSeconds} uic`,
      ".end\n",
    ].join("\n");
  }
}
