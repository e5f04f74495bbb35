import { readFileSync } from "node:fs";
import { openDesign } from "../formats/designFile";

/** A saved design with every feature of format 1. Add to it as the format grows, but change nothing that it has. */
export const FORMAT_1_BYTES = readFileSync(new URL("format1.json", import.meta.url));
export const FORMAT_1 = openDesign(FORMAT_1_BYTES, "format1.json").design;
