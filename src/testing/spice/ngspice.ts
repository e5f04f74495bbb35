import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { has, inFolder } from "../tools";

export const hasNgspice = has("ngspice", ["ngspice", "--version"]);

/** The result of a transient analysis. A signal is a function of the row. */
export class Waves {
  constructor(names, values) {
    this.names = names;
    this.values = values;
    this.rows = values.length / names.length;
    this.time = this.signal("time");
  }

  signal(name) {
    const column = this.names.indexOf(name);
    if (column < 0) throw new Error(`ngspice has no signal ${name}.`);
    return (row) => this.values[row * this.names.length + column];
  }

  integral(signal) {
    let sum = 0;
    for (let row = 1; row < this.rows; row++)
      sum += ((signal(row - 1) + signal(row)) / 2) * (this.time(row) - this.time(row - 1));
    return sum;
  }

  at(signal, seconds) {
    let row = 1;
    while (this.time(row) < seconds) row++;
    const share = (seconds - this.time(row - 1)) / (this.time(row) - this.time(row - 1));
    return signal(row - 1) + share * (signal(row) - signal(row - 1));
  }
}

/** Throws unless ngspice gets to the end of the analysis. */
export function transient(netlist, seconds) {
  return inFolder({ "board.cir": netlist }, (cwd) => {
    const options = { cwd, encoding: "utf8", timeout: 30_000 };
    const { status, stderr, error } = spawnSync("ngspice", ["-b", "-r", "board.raw", "board.cir"], options);
    const file = join(cwd, "board.raw");
    const failure = new Error(`ngspice failed: ${error?.message ?? stderr.replace(/Reference value.*\s*/g, "")}`);
    if (status !== 0 || !existsSync(file)) throw failure;
    const raw = readFileSync(file);
    const start = raw.indexOf("Binary:\n") + "Binary:\n".length;
    const names = [...raw.toString("latin1", 0, start).matchAll(/^\t\d+\t(\S+)/gm)].map(([, name]) => name);
    const waves = new Waves(names, new Float64Array(Uint8Array.from(raw.subarray(start)).buffer));
    if (!(waves.time(waves.rows - 1) > seconds * (1 - 1e-9))) throw failure;
    return waves;
  });
}
