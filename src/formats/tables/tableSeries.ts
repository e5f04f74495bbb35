import { LIMITS } from "../../design/limits";
import { InputError, error, note, quote, suggest, type Problem } from "../../design/problems";
import { unitValue } from "../../design/quantity";
import type { SeriesData, SeriesUse } from "../../design/series";
import { numbersOf, type Column, type Table } from "./table";

const TIME_NAME = /^(t|time|timestamp|seconds|elapsed([_ ]time)?)$/i;
const LIKELY_NAMES = { number: /irradiance|light|lux|ghi/i, current: /current/i, voltage: /volt/i };

function refuse({ path }: SeriesUse, key: string, message: string): never {
  throw new InputError([error([...path, key], message)]);
}

/** With no header, the first of two columns is time in seconds. */
function timeColumnOf({ columns }: Table, { spec }: SeriesUse): Column | undefined {
  if (columns.length < 2) return undefined;
  const named = columns.find((column) => TIME_NAME.test(column.name));
  const isBarePair = columns.length === 2 && columns[0]!.heading === "" && String(spec.column) !== "1";
  return named ?? (isBarePair ? columns[0] : undefined);
}

function valueColumnOf(table: Table, time: Column | undefined, use: SeriesUse): Column {
  const { columns, file } = table;
  const labels = columns.map((column, index) => column.heading || String(index + 1));
  const wanted = use.spec.column;
  if (wanted !== undefined) {
    const lower = String(wanted).trim().toLowerCase();
    const found =
      columns.find((column) => column.heading === wanted) ??
      columns.find((column) => [column.heading, column.name].some((text) => text.toLowerCase() === lower)) ??
      columns[Number(wanted) - 1];
    return (
      found ?? refuse(use, "column", `"${file}" has no column ${quote(wanted)}.${suggest(String(wanted), labels)}`)
    );
  }
  const others = columns.filter((column) => column !== time);
  const pattern = LIKELY_NAMES[use.dimension as keyof typeof LIKELY_NAMES];
  const fitsUnit = ({ unit }: Column): boolean => unit !== undefined && unitValue(unit, use.dimension) !== undefined;
  const likely =
    others.length === 1 ? others : others.filter((column) => pattern.test(column.name) || fitsUnit(column));
  if (likely.length === 1) return likely[0]!;
  return refuse(use, "column", `"${file}" has several columns. Set "column" to one of ${labels.join(", ")}.`);
}

/** Samples that go through a LUT stay in the file's unit, as the LUT's inputs are. */
function scaleOf(column: Column, use: SeriesUse): number {
  const unit = use.spec.unit ?? column.unit;
  if (unit === undefined || use.dimension === "number") return 1;
  return (
    unitValue(unit, use.dimension) ??
    refuse(use, "unit", `${quote(unit)} is not a unit of ${use.dimension}. Set "unit" to that of the samples.`)
  );
}

function timingOf(table: Table, time: Column): Omit<SeriesData, "values"> {
  const { file, lines } = table;
  const scale = unitValue(time.unit ?? "s", "time");
  if (scale === undefined) throw InputError.of(`${quote(time.unit)} is not a unit of time.`, { file });
  const stamps = numbersOf(table, time);
  const timesSeconds = Float64Array.from(stamps, (stamp) => (stamp - stamps[0]!) * scale);
  const back = timesSeconds.findIndex(
    (seconds, row) => row > 0 && seconds - timesSeconds[row - 1]! < LIMITS.shortestSeconds,
  );
  if (back >= 0)
    throw InputError.of(`Time must rise, but ${stamps[back]} follows ${stamps[back - 1]}.`, {
      file,
      line: lines[back],
    });
  const last = timesSeconds.length - 1;
  const periodSeconds = timesSeconds[last]! / last;
  const isEven = timesSeconds.every((seconds, row) => Math.abs(seconds - row * periodSeconds) <= 1e-6 * periodSeconds);
  return isEven ? { periodSeconds } : { timesSeconds, periodSeconds: timesSeconds[last]! - timesSeconds[last - 1]! };
}

/** Picks a series out of a table, and adds what it assumed to `notes`. */
export function seriesFrom(table: Table, use: SeriesUse, notes: Problem[]): SeriesData {
  const time = timeColumnOf(table, use);
  const column = valueColumnOf(table, time, use);
  const scale = scaleOf(column, use);
  const values = Float64Array.from(numbersOf(table, column), (value) => value * scale);
  const { period } = use.spec;
  if (period !== undefined) {
    if (time)
      notes.push(note([...use.path, "period"], `"period" is used in place of the time column of "${table.file}".`));
    return { values, periodSeconds: period };
  }
  if (!time || values.length < 2) {
    refuse(use, "period", `"${table.file}" does not say how far apart its samples are. Set "period", such as "1 s".`);
  }
  if (time.unit === undefined)
    notes.push(note([...use.path, "input_file"], `The times in "${table.file}" are taken as seconds.`));
  return { values, ...timingOf(table, time) };
}
