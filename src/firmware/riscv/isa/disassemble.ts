import { formatAddress } from "../../../design/format";
import { CSR, REGISTER_NAMES } from "./names";
import { hasCsrImmediate, type Instruction } from "./operations";

const hex = (value: number): string => `0x${(value >>> 0).toString(16)}`;

function operands(instruction: Instruction, target: () => string): (string | number | undefined)[] {
  const { operation, imm } = instruction;
  const [rd, rs1, rs2] = [instruction.rd, instruction.rs1, instruction.rs2].map((index) => REGISTER_NAMES[index]);
  switch (operation.kind) {
    case "register":
      return [rd, rs1, rs2];
    case "immediate":
      return [rd, rs1, imm];
    case "lui":
    case "auipc":
      return [rd, hex(imm >>> 12)];
    case "jal":
      return [rd, target()];
    case "branch":
      return [rs1, rs2, target()];
    case "jalr":
    case "load":
      return [rd, `${imm}(${rs1})`];
    case "store":
      return [rs2, `${imm}(${rs1})`];
    case "lr":
      return [rd, `(${rs1})`];
    case "sc":
    case "amo":
      return [rd, rs2, `(${rs1})`];
    case "csr": {
      const name = Object.entries(CSR).find(([, number]) => number === imm)?.[0];
      return [rd, name ?? hex(imm), hasCsrImmediate(instruction) ? instruction.rs1 : rs1];
    }
    case "illegal":
      return [hex(instruction.bits)];
    default:
      return [];
  }
}

/** Assembly text without pseudo-instructions. `labelOf` names the target of a jump or branch. */
export function disassemble(
  instruction: Instruction,
  address: number,
  labelOf: (address: number) => string | undefined,
): string {
  const target = (): string => {
    const to = (address + instruction.imm) >>> 0;
    const label = labelOf(to);
    return label === undefined ? formatAddress(to) : `${formatAddress(to)} <${label}>`;
  };
  return `${instruction.operation.name} ${operands(instruction, target).join(", ")}`.trimEnd();
}
