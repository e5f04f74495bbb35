import type { Design } from "../design/document";
import { asText, getIn, isObject, objectAt, type Json, type JsonObject, type Path } from "../design/json";
import { InputError, error, quote, suggest, warning, type Problem } from "../design/problems";
import { quantity } from "../design/schema/fields";
import { specOf, specsOf, supplyOf } from "../design/specs";
import type { LogColumn } from "../formats/traces/log";
import type { Plan } from "./plan";
import { logColumn, type TraceRequest } from "./traceStream";

export interface MessyTraceFile {
  /** A relative path, with `/` between folders, that stays inside the folder it is written to. */
  fileName: string;
  request: TraceRequest;
}

type Column = LogColumn & { signal: string };

const TRACING: Path = ["messy", "tracing"];
const TIME_UNITS: Readonly<Record<string, string>> = {
  SC_SEC: "s",
  SC_S: "s",
  SC_MS: "ms",
  SC_US: "us",
  SC_NS: "ns",
  SC_PS: "ps",
};

function refuse(path: Path, message: string): never {
  throw new InputError([error(path, message)]);
}

function sectionAt(design: Design, path: Path): JsonObject {
  const value = getIn(design, path) ?? {};
  return isObject(value) ? value : refuse(path, `Expected an object in { }, not ${quote(value)}.`);
}

function fileNameOf(given: Json | undefined, path: Path): string {
  if (typeof given !== "string") refuse(path, 'A trace needs a "filename", such as "messy_trace.log".');
  const pieces = given.split(/[/\\]/);
  if (/^[/\\]|[:\p{Cc}]/u.test(given) || pieces.includes("..") || /^\.?$/.test(pieces.at(-1)!))
    refuse(path, `${quote(given)} does not name a file inside the folder of the traces. Give a plain file name.`);
  return pieces.filter((piece) => piece !== "" && piece !== ".").join("/");
}

function intervalSeconds({ unit, mult = 1 }: JsonObject, path: Path): number {
  const symbol = getIn(TIME_UNITS, [asText(unit)]);
  if (!symbol)
    refuse(
      [...path, "unit"],
      `${quote(unit)} is not a SystemC time unit.${suggest(asText(unit), Object.keys(TIME_UNITS))}`,
    );
  const { data, error: fault } = quantity("time", { positive: true }).safeParse(`${asText(mult)} ${symbol}`);
  return data ?? refuse([...path, "mult"], fault!.issues[0]!.message);
}

/** The signal that MESSY writes when `part` asks for `measure`. */
function columnOf({ specs }: Plan, part: string, name: string, measure: Json | undefined, path: Path): Column {
  const spec = specs.get(part)!;
  const measures = spec.kind === "battery" ? ["current", "voltage", "SoC"] : ["current", "voltage"];
  if (typeof measure !== "string" || !measures.includes(measure))
    refuse(path, `"${part}" cannot trace ${quote(measure)}.${suggest(asText(measure), measures)}`);
  let signal = `${part}.${measure.toLowerCase()}`;
  if (measure === "current" && (spec.kind === "battery" || spec.kind === "source")) {
    // MESSY takes a harvester's current on the side of the bus.
    const { linkName, rail } = supplyOf(specs, spec)!;
    if (linkName) signal = `${linkName}.current`;
    else if (rail.vref !== undefined) return { signal: `${part}.power`, name, divisor: rail.vref };
  }
  // It writes a sensor's current whatever is asked.
  if (spec.kind === "sensor") signal = `${part}.current`;
  return { signal, ...logColumn(signal, name) };
}

/** The parts that MESSY traces, in the order of its columns. */
function tracedParts({ specs }: Plan): string[] {
  const cores = specsOf(specs, "core");
  const parts = [...cores, ...specsOf(specs, "sensor"), ...specsOf(specs, "battery", "source")].map(([name]) => name);
  return [...parts, ...cores.flatMap(([, { power }]) => (specOf(specs, power, "converter") ? [power!] : []))];
}

function* unmetWishes(design: Design, { specs }: Plan, traced: readonly string[]): Generator<Problem> {
  for (const [part, { kind }] of specs) {
    for (const [trace, columns] of Object.entries(objectAt(design.parts, [part, ...TRACING]))) {
      const path = ["parts", part, ...TRACING, trace];
      if (!traced.includes(part)) yield warning(path, `MESSY writes no column for "${part}", so there is none here.`);
      else if (getIn(design, [...TRACING, trace]) === undefined)
        yield warning(path, `The design's "tracing" has no trace ${quote(trace)}, so these columns are not written.`);
      else if (kind === "sensor" && Object.values(objectAt(columns, [])).includes("voltage"))
        yield warning(path, `MESSY writes the current of "${part}" where its voltage is asked for, and so it is here.`);
    }
  }
}

/** The files that a MESSY file's `tracing` asks for, each ready for `streamTrace`. */
export function messyTraces(design: Design, plan: Plan): { files: MessyTraceFile[]; warnings: Problem[] } {
  const parts = tracedParts(plan);
  const taken = new Set<string>();
  const files = Object.keys(sectionAt(design, TRACING)).map((trace): MessyTraceFile => {
    const path = [...TRACING, trace];
    const { filename, resolution } = sectionAt(design, path);
    const fileName = fileNameOf(filename, [...path, "filename"]);
    if (taken.has(fileName.toLowerCase()))
      refuse([...path, "filename"], `Two traces go to ${quote(fileName)}. Rename one.`);
    taken.add(fileName.toLowerCase());

    const logColumns = parts.flatMap((part) => {
      const wishes = ["parts", part, ...path];
      return Object.entries(sectionAt(design, wishes)).map(([name, measure]) =>
        columnOf(plan, part, name, measure, [...wishes, name]),
      );
    });
    const resolutionPath = [...path, "resolution"];
    const everySeconds =
      resolution === undefined
        ? plan.settings.resolution
        : intervalSeconds(sectionAt(design, resolutionPath), resolutionPath);
    const signals = logColumns.map(({ signal }) => signal);
    return { fileName, request: { format: "log", signals, logColumns, everySeconds, omitsDuration: true } };
  });
  if (files.length === 0) refuse([], 'This design asks for no trace files: it has no "tracing" from a MESSY file.');
  return { files, warnings: [...unmetWishes(design, plan, parts)] };
}
