import type { Dimension } from "../../design/quantity";
import { numbersOf, readTable } from "../../formats/tables/table";

export async function pasteCurve(text: string, dimensions: Dimension[]): Promise<number[][]> {
  const table = readTable(text, "clipboard");
  return dimensions.map((_, at) => numbersOf(table, table.columns[at]!));
}
