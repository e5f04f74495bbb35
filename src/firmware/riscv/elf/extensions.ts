import { decodeAt } from "../isa/decode";
import { GOOD_FLAGS, type ElfFile } from "./elfFile";
import type { Image } from "./image";
import type { Functions } from "./functions";

const SHT_RISCV_ATTRIBUTES = 0x70000003;
const EF_RISCV_FLOAT_ABI = 0x6;
const SUPPORTED = /^([iemac]|zicsr|zifencei|zicntr|zihpm|zihint.*|zmmul|zaamo|zalrsc|zca)$/;
const FLOAT = /^([fdqg]|z[fdh].*|zc[fd])$/;
const PULP = /^x(pulp|gap|cv|corev)/;

/** The extensions that the file's attributes name and the core lacks. */
export function missingExtensions(file: ElfFile): string[] {
  const section = file.sections.find(({ type }) => type === SHT_RISCV_ATTRIBUTES);
  if (!section) return [];
  const attributes = file.slice("attributes", section.offset, section.size);
  // Tag_RISCV_arch is 5, and its text starts with "rv".
  const tag = attributes.findIndex(
    (byte, at) => byte === 5 && attributes[at + 1] === 0x72 && attributes[at + 2] === 0x76,
  );
  const arch = tag < 0 ? "" : file.text(attributes, tag + "\x05rv32".length).toLowerCase();
  const names = arch.replace(/\d+p\d+/g, "_").match(/[sxz][a-z\d]*|[a-z]/g) ?? [];
  return names.filter((name) => !SUPPORTED.test(name));
}

function usesUnknownInstruction(image: Image, functions: Functions): boolean {
  const halfwordAt = (address: number): number | undefined => image.halfwordAt(address);
  return functions.ranges.some(({ start, end, isSized }) => {
    for (let address = start; isSized && address < end;) {
      const instruction = decodeAt(address, halfwordAt);
      if (!instruction) break;
      // Zeros are padding.
      if (instruction.operation.kind === "illegal" && instruction.bits !== 0) return true;
      address += instruction.length;
    }
    return false;
  });
}

export function describeMissing(missing: readonly string[]): string {
  const what = missing.some((name) => FLOAT.test(name))
    ? "hardware floating point"
    : `the extensions ${missing.join(", ")}`;
  return `The program is built for ${what}, which the core lacks. Build it with ${GOOD_FLAGS}.`;
}

/** An extension that is named but not used is no reason to refuse: ISA test suites are built for rv32g. */
export function checkExtensions(file: ElfFile, missing: readonly string[], image: Image, functions: Functions): void {
  if (missing.some((name) => PULP.test(name)) || file.sections.some(({ name }) => name.startsWith(".Pulp_Chip"))) {
    file.refuse(
      `The program is built for PULP extensions, which the core lacks. Build its source with the firmware kit, or with ${GOOD_FLAGS}.`,
    );
  }
  if (file.flags & EF_RISCV_FLOAT_ABI) file.refuse(describeMissing(["f"]));
  if (missing.length > 0 && usesUnknownInstruction(image, functions)) file.refuse(describeMissing(missing));
}
