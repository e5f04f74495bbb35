import { hasRole, isSwitchable, rulesOf, type PartSpec } from "../../design/kinds";
import { SWITCH_STATES } from "../../design/kinds/link";
import { specOf, specsOf, type Specs } from "../../design/specs";
import { UNPOWERED, stateNames } from "../../design/states";

const FIXED = `
declare namespace Milliwatt {
  /** A number of ms, or a text with a unit such as "2 min". */
  type Time = number | string;

  interface Common {
    /** Prints a line, which the console shows with its simulated time. */
    log(...values: unknown[]): void;
    /** From 0 up to 1, fixed by the design's seed. */
    random(): number;
    /** Adds a result to the run's checks, and goes on. It passes if every call with its name does. */
    assert(condition: unknown, name?: string): boolean;
  }

  interface Cpu {
    /** The simulated time, in ms. */
    readonly now: number;
    /** In Hz. */
    readonly frequency: number;
    /** Such as "16 MHz". The current of \`active\` scales with it. */
    setFrequency(frequency: number | string): void;
    /** The core is active for this time. Tasks that run at once take turns. */
    run(time: Time): Promise<void>;
    /** The core is active for this many cycles of its frequency. */
    cycles(count: number): Promise<void>;
    sleep(time: Time, state?: CoreState): Promise<void>;
    /** Its \`sleep\` lasts until the next multiple of this time, so a loop does not drift. */
    period(time: Time): { sleep(): Promise<void> };
  }

  interface Bus {
    read(address: number, size?: number): Promise<Uint8Array>;
    write(address: number, bytes: ArrayLike<number>): Promise<void>;
  }

  interface Part {
    /** In V. */
    readonly voltage: number;
    /** In mA. */
    readonly current: number;
    /** In mW. */
    readonly power: number;
    /** What has flowed so far, in mAh. */
    readonly charge: number;
  }

  interface Battery extends Part {
    /** The state of charge, in percent. */
    readonly soc: number;
  }

  interface Switch<State> extends Part {
    readonly state: State;
    /** Takes no time, and has its effect before the next line. */
    setState(state: State): void;
  }

  interface Sensor<State, Register> extends Part {
    readonly state: State | "${UNPOWERED}";
    /** Its first address on the bus. */
    readonly base: number;
    /** The bytes of its register memory. */
    readonly size: number;
    /** One bus transaction. */
    read(offset?: number, size?: number): Promise<Uint8Array>;
    /** One bus transaction. */
    write(offset: number, bytes: ArrayLike<number>): Promise<void>;
    /** One bus transaction, unsigned and little-endian. */
    readRegister(name: Register): Promise<number>;
    writeRegister(name: Register, value: number): Promise<void>;
    /** Takes no time. */
    setState(state: State): void;
    /** Sleeps until its interrupt (true) or the timeout (false). One that came earlier counts. */
    interrupt(timeout?: Time, state?: CoreState): Promise<boolean>;
    /** Forgets an interrupt that came earlier. */
    clearInterrupt(): void;
  }

  interface OwnSensor<State, Register> {
    /** The simulated time, in ms. */
    readonly now: number;
    readonly state: State;
    /** Its register memory. */
    readonly memory: Uint8Array;
    /** A register's value, unsigned and little-endian. */
    get(name: Register): number;
    set(name: Register, value: number): void;
    setState(state: State): void;
    /** Enters a state, and goes back to it after each transaction. */
    holdState(state: State): void;
    wait(time: Time): Promise<void>;
    interrupt(): void;
    /** Called as a read begins, in time to fill the registers. */
    onRead(handler: (offset: number, size: number) => unknown): void;
    /** Called as a write ends. The bytes are in the registers. */
    onWrite(handler: (offset: number, bytes: Uint8Array) => unknown): void;
    /** Called after each change of state, whoever made it. */
    onState(handler: (state: State) => unknown): void;
  }
}

/** What the default export of a core's script is given. */
interface Firmware extends Milliwatt.Common {
  cpu: Milliwatt.Cpu;
  bus: Milliwatt.Bus;
  parts: Milliwatt.Parts;
}

interface Console {
  log(...values: any[]): void;
  info(...values: any[]): void;
  warn(...values: any[]): void;
  error(...values: any[]): void;
  debug(...values: any[]): void;
}
declare var console: Console;
declare function queueMicrotask(job: () => void): void;
`;

const union = (names: readonly string[]): string =>
  [...new Set(names)].map((name) => JSON.stringify(name)).join(" | ") || "never";

function typeArguments(sensor: PartSpec<"sensor">): string {
  return `<${union(stateNames(sensor))}, ${union(sensor.registers.map(({ name }) => name))}>`;
}

function partType(spec: PartSpec): string {
  if (spec.kind === "sensor") return `Sensor${typeArguments(spec)}`;
  if (spec.kind === "core") return `Part & { readonly state: ${union(stateNames(spec))} }`;
  if (isSwitchable(spec.kind)) return `Switch<${union(SWITCH_STATES)}>`;
  return rulesOf(spec).signals.includes("soc") ? "Battery" : "Part";
}

function customSensorMembers(sensor: PartSpec<"sensor"> | undefined): string {
  const record = (entries: [string, string][]): string =>
    `{ ${entries.map(([name, type]) => `readonly ${JSON.stringify(name)}: ${type};`).join(" ")} }`;
  const { series, parameters } = sensor?.script ?? {};
  return `sensor: Milliwatt.OwnSensor${sensor ? typeArguments(sensor) : "<string, string>"};
  /** The present sample of each of its data series. */
  series: ${series ? record(Object.keys(series).map((name) => [name, "number"])) : "Record<string, number>"};
  parameters: ${parameters ? record(Object.entries(parameters).map(([name, value]) => [name, typeof value])) : "Record<string, any>"};`;
}

/** The text of a `.d.ts` with the globals `Firmware` and `CustomSensor`, the latter for the sensor named `part`. */
export function scriptDeclarations(specs: Specs, part?: string): string {
  const core = specOf(specs, part, "core");
  const cores = core ? [core] : specsOf(specs, "core").map(([, spec]) => spec);
  const parts = [...specs].filter(([, spec]) => !hasRole(spec, "data_bus"));
  return `${FIXED}
declare namespace Milliwatt {
  type CoreState = ${union(cores.flatMap(stateNames))};

  interface Parts {
${parts.map(([name, spec]) => `    readonly ${JSON.stringify(name)}: ${partType(spec)};\n`).join("")}  }
}

/** What the default export of a sensor's script is given. */
interface CustomSensor extends Milliwatt.Common {
  ${customSensorMembers(specOf(specs, part, "sensor"))}
}
`;
}
