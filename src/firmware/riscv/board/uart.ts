import type { DeviceAnswer } from "../hart/hart";

const THR = 0;
const IIR = 2;
const LCR = 3;
const LSR = 5;
const REGISTERS = 8;
const LCR_DLAB = 0x80;
const LSR_TRANSMITTER_EMPTY = 0x60;
const IIR_NONE_PENDING = 0x01;

/** A 16550 that sends at once, receives nothing and never interrupts. */
export class Uart {
  private readonly registers = new Uint8Array(REGISTERS);
  private readonly divisor = new Uint8Array(2);

  constructor(private readonly send: (byte: number) => void) {}

  access(offset: number, value: number | undefined): DeviceAnswer {
    if (offset >= REGISTERS) return "absent";
    const bank = offset < this.divisor.length && this.registers[LCR]! & LCR_DLAB ? this.divisor : this.registers;
    if (value === undefined)
      return offset === LSR ? LSR_TRANSMITTER_EMPTY : offset === IIR ? IIR_NONE_PENDING : bank[offset]!;
    if (offset === THR && bank === this.registers) this.send(value & 0xff);
    else bank[offset] = value;
    return 0;
  }
}
