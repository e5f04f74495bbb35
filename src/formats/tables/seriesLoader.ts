import type { Design } from "../../design/document";
import { InputError, error, type Problem } from "../../design/problems";
import { seriesUses, type SeriesData } from "../../design/series";
import type { Specs } from "../../design/specs";
import { readEmbedded } from "../embeddedFiles";
import { decodeText } from "../text";
import { readTable, type Table } from "./table";
import { seriesFrom } from "./tableSeries";

/** Gives the bytes of a file beside the design, or nothing if there is no such file. */
export type FileReader = (name: string) => Uint8Array | undefined;

/** Reads the series of a design: from its embedded files first, then from those beside it. */
export class SeriesLoader {
  constructor(private readonly readBeside: FileReader = () => undefined) {}

  load(design: Design, specs: Specs): { series: Map<string, SeriesData>; problems: Problem[] } {
    const series = new Map<string, SeriesData>();
    const problems: Problem[] = [];
    // A panel's voltage and current usually come from one file.
    const tables = new Map<string, Table | undefined>();
    for (const use of seriesUses(specs)) {
      const file = use.spec.input_file;
      const path = [...use.path, "input_file"];
      try {
        if (!tables.has(file)) {
          tables.set(file, undefined);
          const bytes = readEmbedded(design, file) ?? this.readBeside(file);
          if (bytes) tables.set(file, readTable(decodeText(bytes), file));
          else
            problems.push({
              ...error(path, `The file "${file}" is missing: it is neither in the design nor beside it.`),
              missingFile: file,
            });
        }
        const table = tables.get(file);
        if (table) series.set(use.path.join("."), seriesFrom(table, use, problems));
      } catch (cause) {
        if (!(cause instanceof InputError)) throw cause;
        problems.push(...cause.problems.map((problem) => (problem.path.length > 0 ? problem : { ...problem, path })));
      }
    }
    return { series, problems };
  }
}
