import * as z from "zod";
import { getIn, isObject } from "../json";
import { LIMITS } from "../limits";
import { lut, sampledSeries, series, seriesThrough, type LutOutputKey, type LutSpec } from "./data";
import { byName, defaulted, limited, optional, quantity, quantityOr, required, variants } from "./fields";
import { access, register } from "./registers";
import { byteList, scriptFile, workload } from "./workload";

const voltage = quantity("voltage", { positive: true });
const percent = quantity("percent", { max: 100 });
const address = quantity("bytes", { max: 2 ** 32 - 1 });

export const description = optional(z.string(), "Description", "Free text, such as where the figures come from.");
export const keptForMessy = optional(z.unknown(), "MESSY", "Keys of a MESSY file that are only kept for export.");

function part<const K extends string, S extends z.ZodRawShape>(
  kind: K,
  help: string,
  shape: S,
): z.ZodObject<
  { kind: z.ZodNonOptional<z.ZodLiteral<K>>; description: typeof description; messy: typeof keptForMessy } & S
> {
  return z.object({
    kind: required(z.literal(kind), "Kind", help),
    ...shape,
    description,
    messy: keptForMessy,
  }) as never;
}

const power = (help: string): z.ZodOptional<z.ZodString> => optional(z.string(), "Power", help);

const supplyRange = {
  supply_min: optional(voltage, "Lowest supply", "A supply below this gives a warning."),
  supply_max: optional(voltage, "Highest supply", "A supply above this gives a warning."),
};

const state = z.object({
  current: required(quantity("current"), "Current", "What the part draws in this state."),
  delay: optional(quantity("time"), "Delay", "After this time the part moves on by itself."),
  next: optional(z.string(), "Next", "The state after the delay: `idle` unless given."),
});

const states = limited(z.record(z.string(), state), LIMITS.states, "state");

const load = {
  power: power("The power bus or converter that supplies it."),
  bus: optional(z.string(), "Data bus", "Its functional bus. A part that takes no part in reads or writes needs none."),
  vref: optional(voltage, "Voltage", "Its supply voltage. Not needed straight on an unregulated bus."),
};

const profile = optional(series, "Profile", "Measured current that replaces the currents of the states.");

const sensorScript = z.object({
  file: scriptFile,
  series: defaulted(byName(sampledSeries), {}, "Data series", "Data by name, which the script can sample."),
  parameters: defaulted(
    byName(z.union([z.number(), z.string()])),
    {},
    "Parameters",
    "Numbers or texts by name, which the script can read.",
  ),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schema is the type
function converterWith(input: "current" | "voltage") {
  return part("converter", "A regulator between a power bus and one part.", {
    power: power("The power bus that it hangs on."),
    type: defaulted(
      z.enum(["switching", "linear"]),
      "switching",
      "Type",
      "A switching converter passes power at its efficiency. A linear one passes current and never steps up.",
    ),
    efficiency: defaulted(
      quantity("percent", { positive: true, max: 100 }),
      100,
      "Efficiency",
      "Of a switching converter that has no curve.",
    ),
    input_variable: optional(
      z.enum(["current", "voltage"]),
      "Curve over",
      "Whether the curve is looked up at the current (mA) or the voltage (V) of the part that it serves.",
    ),
    lut: optional(lut("efficiency_values", input), "Efficiency curve", "Efficiency over current or voltage."),
    quiescent: defaulted(
      quantity("current"),
      0,
      "Quiescent current",
      "Always taken from the bus. It adds to the efficiency curve, so leave it at 0 if the datasheet's curve includes it.",
    ),
    max_current: optional(
      quantity("current", { positive: true }),
      "Maximum current",
      "More than this through the part that it serves gives a warning.",
    ),
    ...supplyRange,
    out_dir: optional(z.boolean(), "MESSY out_dir", "Read by the messy model only: true for a battery's converter."),
  });
}

const overCurrent = converterWith("current");
const overVoltage = converterWith("voltage");

export type BatteryCurve = number | "messy" | { lut: LutSpec };

function batteryCurve(plain: z.ZodType<number>, key: LutOutputKey): z.ZodType<BatteryCurve> {
  const messy = z.literal("messy");
  const table = z.object({ lut: required(lut(key, "percent"), "Curve", "Over the state of charge, in percent.") });
  return variants([plain, messy, table], (value) => (value === "messy" ? messy : isObject(value) ? table : plain));
}

export const PART_SCHEMAS = {
  power_bus: part("power_bus", "A supply rail.", {
    power: power("The converter that feeds this rail. The main bus has none."),
    vref: optional(
      voltage,
      "Voltage",
      "Without it the main bus is unregulated: it follows its one battery or supercapacitor.",
    ),
  }),
  functional_bus: part("functional_bus", "Carries reads and writes from cores to sensors.", {
    base: defaulted(address, "0x20000000", "Base address", "Where its first sensor lies."),
  }),
  converter: variants([overCurrent, overVoltage], (value) =>
    getIn(value, ["input_variable"]) === "voltage" ? overVoltage : overCurrent,
  ),
  core: part("core", "A processor that runs a workload.", {
    ...load,
    frequency: defaulted(quantity("frequency", { positive: true }), "50 MHz", "Frequency", "Turns cycles into time."),
    states: required(states, "States", "`active` and `sleep`, and `wait` for bus transactions."),
    workload: optional(workload, "Workload", "What the core does. Without one it sleeps."),
    profile,
    ...supplyRange,
  }),
  sensor: part("sensor", "Any peripheral: a sensor, a radio, a memory.", {
    ...load,
    states: defaulted(
      states,
      {},
      "States",
      "A transaction enters `read` or `write`. The state `off` always exists, at 0 mA.",
    ),
    initial_state: defaulted(z.string(), "off", "Initial state", "Its state when the run starts."),
    register_memory: optional(
      quantity("bytes", { positive: true, max: LIMITS.registerBytes }),
      "Register memory",
      "The size of its segment in the memory map.",
    ),
    offset: optional(
      address,
      "Offset",
      "Pins it this far from the bus base. Otherwise it follows the sensor before it.",
    ),
    access: defaulted(access, "rw", "Access", "Whether cores may read it, write it or both."),
    memory_init: defaulted(byteList, [], "Initial bytes", "The first bytes of its registers. The rest are zero."),
    nonvolatile: defaulted(
      z.boolean(),
      false,
      "Non-volatile",
      "Its registers keep their bytes when the power is lost.",
    ),
    registers: defaulted(z.array(register), [], "Registers", "Names for places in its register memory."),
    script: optional(sensorScript, "Script", "Its own logic for reads, writes, states and interrupts."),
    profile,
    ...supplyRange,
  }),
  battery: part("battery", "Stores charge.", {
    power: power("The main bus, or a converter on it."),
    capacity: required(quantity("charge", { positive: true }), "Capacity", "The charge from full to 0 %."),
    soc_init: defaulted(percent, 100, "Initial charge", "The state of charge when the run starts."),
    soc_end: defaulted(percent, 0, "Empty at", "The run ends at this state of charge."),
    ocv: required(batteryCurve(voltage, "voltage_values"), "Open-circuit voltage", "Its voltage with no load."),
    resistance: defaulted(
      batteryCurve(quantity("resistance"), "resistance_values"),
      0,
      "Internal resistance",
      "The terminal voltage sags by the current times this.",
    ),
    cutoff: optional(quantity("voltage"), "Cutoff", "A terminal voltage below this is a brown-out."),
    self_discharge: defaulted(quantity("percent"), 0, "Self-discharge", "Percent of the capacity lost in 30 days."),
  }),
  supercap: part(
    "supercap",
    "Stores charge. The loads lose power when it runs low, and restart when it has recharged.",
    {
      power: power("The main bus, or a converter on it."),
      capacitance: required(
        quantity("capacitance", { positive: true }),
        "Capacitance",
        "The charge it holds per volt.",
      ),
      v_init: required(quantity("voltage"), "Initial voltage", "Its voltage when the run starts."),
      v_on: required(voltage, "On at", "The loads start when it rises to this."),
      v_off: required(
        quantity("voltage"),
        "Off at",
        "The loads and their converters lose power when it falls to this.",
      ),
      v_max: required(voltage, "Full at", "It charges no further than this."),
      leakage: defaulted(quantity("current"), 0, "Leakage", "The current that it loses inside itself."),
    },
  ),
  source: part("source", "A harvester, such as a solar panel, or a supply.", {
    power: power("The main bus, or a converter on it."),
    vref: required(quantityOr(quantity("voltage"), seriesThrough("voltage_values")), "Voltage", "Its working voltage."),
    iref: required(
      quantityOr(quantity("current"), seriesThrough("current_values")),
      "Current",
      "The current it makes.",
    ),
  }),
};

export type PartKind = keyof typeof PART_SCHEMAS;
export const PART_KINDS = Object.keys(PART_SCHEMAS) as PartKind[];

/** A checked part: defaults filled in, quantities as numbers in the simulator's units (times in seconds). */
export type PartSpec<K extends PartKind = PartKind> = z.output<(typeof PART_SCHEMAS)[K]>;
export type LoadSpec = PartSpec<"core" | "sensor">;

export function isPartKind(kind: unknown): kind is PartKind {
  return typeof kind === "string" && Object.hasOwn(PART_SCHEMAS, kind);
}

export const KIND_NOUNS: Record<PartKind, string> = {
  power_bus: "power bus",
  functional_bus: "functional bus",
  converter: "converter",
  core: "core",
  sensor: "sensor",
  battery: "battery",
  supercap: "supercapacitor",
  source: "source",
};
