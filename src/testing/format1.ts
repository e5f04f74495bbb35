import { readFileSync } from "node:fs";
import { openDesign } from "../formats/designFile";

/** A saved design with every feature of format 1. The format is released, so change nothing in it. */
export const FORMAT_1_BYTES = readFileSync(new URL("format1.json", import.meta.url));
export const FORMAT_1 = openDesign(FORMAT_1_BYTES, "format1.json").design;
