import { CORE_DEVICES } from "../../design/schema/elfWorkload";
import type { BusMap } from "../../devices/functionalBus";
import type { AccessKind } from "../../devices/sensor";
import type { Outside } from "./board/board";
import type { ControlBlock } from "./controlBlock";
import type { DeviceAnswer } from "./hart/hart";

/** The bus answers for at least this much from its base, so that a stray access there is the bus's fault and no trap. */
const BUS_WINDOW_BYTES = 0x10000000;

/** The board's way to the control block and the functional bus. It holds the access that waits for the kernel. */
export class Port implements Outside {
  address = 0;
  size = 0;
  /** Missing for a load. */
  value: number | undefined = undefined;
  private readonly busEnd: number;

  constructor(
    private readonly control: ControlBlock,
    private readonly bus: BusMap | undefined,
  ) {
    this.busEnd =
      bus?.segments.reduce((end, { base, size }) => Math.max(end, base + size), bus.base + BUS_WINDOW_BYTES) ?? 0;
  }

  get isInterrupting(): boolean {
    return this.control.isInterrupting;
  }

  get isForControl(): boolean {
    const { base, size } = CORE_DEVICES.control;
    return this.address >= base && this.address < base + size;
  }

  get kind(): AccessKind {
    return this.value === undefined ? "read" : "write";
  }

  access(address: number, size: number, value: number | undefined): DeviceAnswer {
    const known = this.control.accessAtOnce(address, size, value);
    if (known !== undefined) return known;
    this.address = address;
    this.size = size;
    this.value = value;
    return this.isForControl || (address < this.busEnd && address >= this.bus!.base) ? "later" : "absent";
  }
}
