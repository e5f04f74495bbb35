import { asDesign, freeName, type Design, type Part } from "../../design/document";
import { asText, getIn, isObject, objectAt, type Json, type JsonObject, type Path } from "../../design/json";
import { InputError, error, note, quote, suggest, type Problem } from "../../design/problems";

/** SystemC's time units, each with a million of it: MESSY's length of a run. */
export const RESOLUTIONS = new Map([
  ["SC_SEC", { step: "1 s", duration: "1000000 s" }],
  ["SC_S", { step: "1 s", duration: "1000000 s" }],
  ["SC_MS", { step: "1 ms", duration: "1000 s" }],
  ["SC_US", { step: "1 us", duration: "1 s" }],
  ["SC_NS", { step: "1 ns", duration: "1 ms" }],
  ["SC_PS", { step: "1 ps", duration: "1 us" }],
]);

/** From MESSY's logs of the pulp-open chip. */
const CORE_STATES = { active: { current: 0.29 }, wait: { current: 0.2434 }, sleep: { current: 0.2434 } };

export interface MessyImport {
  design: Design;
  notes: Problem[];
  /** The path in the MESSY file of a path in the design. */
  originOf(path: Path): Path;
}

export function isMessy(json: Json): json is JsonObject {
  if (!isObject(json) || json.milliwatt !== undefined || json.parts !== undefined) return false;
  return json.core !== undefined || json.peripherals !== undefined;
}

function refuse(path: Path, message: string): never {
  throw new InputError([error(path, message)]);
}

/** The `used` keys as they are, and the others but the `consumed` ones under `messy`. */
function carryOver(source: JsonObject, used: string[], consumed: string[] = []): JsonObject {
  const entries = Object.entries(source);
  const kept = entries.filter(([key]) => !used.includes(key) && !consumed.includes(key));
  const direct = Object.fromEntries(entries.filter(([key]) => used.includes(key)));
  return kept.length > 0 ? { ...direct, messy: Object.fromEntries(kept) } : direct;
}

class Importer {
  readonly parts = new Map<string, Part>();
  readonly origins = new Map<string, Path>();
  readonly notes: Problem[] = [];
  private readonly sensors: string[];
  private readonly harvesters: string[];
  private readonly powerBus: string;
  private readonly functionalBus: string;

  constructor(
    private readonly file: JsonObject,
    private readonly step: string,
  ) {
    this.sensors = Object.keys(this.section(["peripherals", "sensors"], {}));
    this.harvesters = Object.keys(this.section(["peripherals", "harvesters"], {}));
    this.powerBus = this.add(this.ownName("power_bus"), ["bus"], {
      kind: "power_bus",
      ...carryOver(this.section(["bus"]), ["vref"]),
    });
    this.functionalBus = this.add(this.ownName("functional_bus"), [], { kind: "functional_bus" });
    this.addCore();
    for (const name of this.sensors) this.addSensor(name);
    for (const name of this.harvesters) this.addHarvester(name);
  }

  private section(path: Path, fallback?: JsonObject): JsonObject {
    const value = getIn(this.file, path) ?? fallback;
    if (isObject(value)) return value;
    return refuse(
      path,
      value === undefined ? `A MESSY file needs "${path.at(-1)}".` : `Expected an object, not ${quote(value)}.`,
    );
  }

  /** A name for a part that MESSY leaves unnamed. */
  private ownName(wanted: string): string {
    return freeName(
      wanted,
      (name) => this.parts.has(name) || this.sensors.includes(name) || this.harvesters.includes(name),
    );
  }

  private add(name: string, origin: Path, part: Part): string {
    if (this.parts.has(name)) refuse(origin, `Two parts are named "${name}". Rename one.`);
    this.parts.set(name, part);
    this.origins.set(name, origin);
    return name;
  }

  /** Adds the part's nested converter, if any, and returns what the part's `power` names. */
  private powerFor(name: string, origin: Path): string {
    const path = [...origin, "converter"];
    if (getIn(this.file, path) === undefined) return this.powerBus;
    const keys = carryOver(this.section(path), ["input_variable", "out_dir", "lut", "efficiency"]);
    return this.add(this.ownName(`${name}_converter`), path, { kind: "converter", power: this.powerBus, ...keys });
  }

  private addCore(): void {
    const name = this.ownName("core");
    const period = this.step === "1 s" ? "5 min" : "3 s";
    const steps = [{ run: "1 ms" }, ...this.sensors.map((sensor) => ({ write: sensor, data: [1] }))];
    this.add(name, ["core"], {
      kind: "core",
      power: this.powerFor(name, ["core"]),
      bus: this.functionalBus,
      states: CORE_STATES,
      workload: { type: "steps", period, steps },
      ...carryOver(this.section(["core"]), ["vref"], ["converter"]),
    });
    this.notes.push(
      note(
        ["parts", name, "states"],
        "MESSY takes the core's currents from GVSoC. Assumed: 0.29 mA active and 0.2434 mA otherwise, as it logs for pulp-open.",
      ),
      note(
        ["parts", name, "workload"],
        `MESSY's workload is a separate C program. Assumed: run 1 ms and write a byte to each sensor, every ${period}.`,
      ),
    );
  }

  private addSensor(name: string): void {
    const origin = ["peripherals", "sensors", name];
    const sensor = this.section(origin);
    const keys = carryOver(sensor, ["vref", "register_memory", "states"], ["converter"]);
    this.add(name, origin, { kind: "sensor", power: this.powerFor(name, origin), bus: this.functionalBus, ...keys });
    if (sensor.type === "custom" || sensor.custom_implementation !== undefined) {
      this.notes.push(
        note(
          ["parts", name, "messy", "custom_implementation"],
          `"${name}" is a C++ custom sensor. It runs as a plain one.`,
        ),
      );
    }
  }

  private addHarvester(name: string): void {
    const origin = ["peripherals", "harvesters", name];
    const harvester = this.section(origin);
    const kind = harvester.harvester_type;
    if (kind !== "battery" && kind !== "source") {
      refuse([...origin, "harvester_type"], `A harvester is a "battery" or a "source", not ${quote(kind)}.`);
    }
    const used = kind === "battery" ? ["capacity", "soc_init", "soc_end"] : ["vref", "iref"];
    const part: Part = {
      kind,
      power: this.powerFor(name, origin),
      ...carryOver(harvester, used, ["converter", "harvester_type"]),
    };
    for (const key of used)
      if (kind === "source" && isObject(part[key])) part[key] = { ...part[key], period: this.step };
    this.add(name, origin, kind === "battery" ? { ...part, ocv: "messy", resistance: "messy" } : part);
    if (harvester.self_discharge !== undefined) {
      const message = "MESSY ignores self_discharge and gives it no unit, so it is kept but not applied.";
      this.notes.push(note(["parts", name, "messy", "self_discharge"], message));
    }
  }
}

export function importMessy(file: JsonObject, name: string): MessyImport {
  const unit = file.resolution;
  const resolution =
    RESOLUTIONS.get(asText(unit)) ??
    refuse(
      ["resolution"],
      `The resolution is ${quote(unit)}, not a SystemC time unit.${suggest(asText(unit), RESOLUTIONS.keys())}`,
    );
  const { parts, origins, notes } = new Importer(file, resolution.step);
  // An empty section leaves no part behind, so it is kept for the export to write again.
  const otherPeripherals = Object.fromEntries(
    Object.entries(objectAt(file, ["peripherals"])).filter(
      ([key, value]) => !["sensors", "harvesters"].includes(key) || Object.keys(value ?? {}).length === 0,
    ),
  );
  const hasOthers = Object.keys(otherPeripherals).length > 0;
  const design = asDesign({
    milliwatt: 1,
    name,
    simulation: { duration: resolution.duration, resolution: resolution.step },
    parts: Object.fromEntries(parts),
    ...carryOver(
      { ...file, peripherals: otherPeripherals },
      [],
      ["bus", "core", ...(hasOthers ? [] : ["peripherals"])],
    ),
  });
  const originOf = ([section, part, ...rest]: Path): Path => {
    const origin = section === "parts" ? origins.get(String(part)) : undefined;
    return origin ? [...origin, ...rest.filter((key) => key !== "messy")] : [];
  };
  return { design, notes, originOf };
}
