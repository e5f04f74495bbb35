import { Time } from "../../kernel/time";
import { summarise } from "../../simulation/summary";
import { start } from "../simulate";
import { sheetOf } from "./netlist";
import { transient } from "./ngspice";

/** Of the run; none is a round time, at which something might switch. */
const SAMPLE_SHARES = [0.01371, 0.11937, 0.26113, 0.40779, 0.55331, 0.69473, 0.83717, 0.98591];
/** Finer ones follow, and other tolerances for where ngspice gets stuck. Few circuits need more than the first. */
const SETTINGS = [
  { maxStepSeconds: 2e-4, reltol: 1e-6 },
  { maxStepSeconds: 7e-5, reltol: 1e-7, chgtol: 1e-4 },
  { maxStepSeconds: 3e-5, reltol: 3e-7, chgtol: 1e-8 },
  { maxStepSeconds: 1e-4, reltol: 1e-8, chgtol: 1e-3 },
];
/** A larger difference may be ngspice's own error. */
const CLOSE = 3e-4;
/** Below these, differences count as a share of them: the stray capacitances and ideal drops are no longer small. */
const LEAST = { volts: 0.1, coulombs: 2e-5, joules: 6e-5, amps: 1e-5 };
const LEAST_MODE_SECONDS = 0.005;

function onMilliwatt(design, times) {
  const simulation = start(design);
  const samples = times.map((seconds) => {
    simulation.advance(Infinity, Time.of(seconds));
    return new Map([...simulation.system.power.meters].map(([name, { volts }]) => [name, volts]));
  });
  simulation.advance(Infinity);
  return { samples, summary: summarise(simulation) };
}

function modesIn(sheet, waves) {
  const signals = new Map(waves.names.map((name) => [name, waves.signal(name)]));
  const secondsIn = (test) => waves.integral((row) => Number(test((name) => signals.get(name)(row))));
  return sheet.modes.filter(([, test]) => secondsIn(test) > LEAST_MODE_SECONDS).map(([label]) => label);
}

function differencesOf(sheet, waves, times, { samples, summary }) {
  const differences = [];
  const note = (what, ours, theirs, scale) => {
    const share = Math.abs(ours - theirs) / scale;
    differences.push({ what, ours, theirs, share: Number.isNaN(share) ? Infinity : share });
  };
  const noteTotal = (what, ours, rate, unit) => {
    const flowed = waves.integral((row) => Math.abs(rate(row)));
    const net = waves.signal(`v(${what}_${unit})`)(waves.rows - 1);
    const isNearZero = Math.abs(net) < flowed / 4;
    note(`${what} ${unit}`, ours, net, Math.max(LEAST[unit], isNearZero ? flowed : Math.abs(net)));
  };
  for (const [name, terminals] of sheet.terminals) {
    const [volts, amps] = [waves.signal(terminals.volts), waves.signal(terminals.amps)];
    const { charge_mAh, energy_mJ, soc_end } = summary.parts[name];
    noteTotal(name, charge_mAh * 3.6, amps, "coulombs");
    noteTotal(name, energy_mJ / 1000, (row) => volts(row) * amps(row), "joules");
    if (terminals.soc) note(`${name} soc`, soc_end, waves.signal(terminals.soc)(waves.rows - 1), soc_end);
    if (terminals.isLink) continue;
    for (const [index, seconds] of times.entries()) {
      // A node that nothing drives keeps whatever its stray capacitance last had.
      if (terminals.powered && waves.at(waves.signal(terminals.powered), seconds) < 0.5) continue;
      if (terminals.floats && Math.abs(waves.at(amps, seconds)) < LEAST.amps) continue;
      const theirs = waves.at(volts, seconds);
      note(
        `${name} voltage at ${seconds} s`,
        samples[index].get(name),
        theirs,
        Math.max(Math.abs(theirs), LEAST.volts),
      );
    }
  }
  return differences.sort((a, b) => b.share - a.share);
}

/**
 * Runs a design in both simulators. The differences come largest first, and the modes are those that ngspice saw.
 * Throws if ngspice fails under all its settings.
 */
export function compareWithNgspice(design) {
  const sheet = sheetOf(design);
  const times = SAMPLE_SHARES.map((share) => share * sheet.seconds);
  const ours = onMilliwatt(design, times);
  let result, failure;
  for (const settings of SETTINGS) {
    let waves;
    try {
      waves = transient(sheet.text(settings), sheet.seconds);
    } catch (cause) {
      failure = cause;
      continue;
    }
    const differences = differencesOf(sheet, waves, times, ours);
    result = { summary: ours.summary, differences, modes: modesIn(sheet, waves) };
    if (differences[0].share < CLOSE) break;
  }
  if (!result) throw failure;
  return result;
}
