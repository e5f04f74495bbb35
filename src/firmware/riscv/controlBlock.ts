import { formatAddress } from "../../design/format";
import { quote } from "../../design/problems";
import { CORE_DEVICES } from "../../design/schema/elfWorkload";
import type { Core } from "../../devices/core";
import type { FirmwareHost, PartReadings } from "../host";
import { readString } from "./board/semihosting";
import type { Memory } from "./hart/memory";

// Offsets of the 32-bit registers. docs/riscv.md and the kit's milliwatt.h describe them.
const SLEEP_STATE = 0x00;
const BATTERY_MV = 0x04;
const BATTERY_SOC = 0x08;
const IRQ_PENDING = 0x10;
const IRQ_ENABLE = 0x14;
const IRQ_ACKNOWLEDGE = 0x18;
const IRQ_LOOKUP = 0x1c;

const IRQ_LINES = 32;
const LONGEST_STATE_NAME = 200;

/** The registers through which firmware picks its sleep state, measures the battery and hears from sensors. */
export class ControlBlock {
  sleepState = 0;
  /** Whether the firmware has ever looked at sensor interrupts. Until then, no kernel event can change its course. */
  usesInterrupts = false;
  private pending = 0;
  private enabled = 0;
  private lookedUp = 0;
  private sleepStateName = 0;
  private readonly storage: PartReadings | undefined;

  constructor(
    host: FirmwareHost,
    private readonly core: Core,
    raised: () => void,
  ) {
    this.reset();
    this.storage = host.storage === undefined ? undefined : host.readingsOf(host.storage);
    for (const [line, { name }] of (core.bus?.map.segments ?? []).slice(0, IRQ_LINES).entries()) {
      host.onInterrupt(name, () => {
        this.pending |= 1 << line;
        raised();
      });
    }
  }

  get isInterrupting(): boolean {
    return (this.pending & this.enabled) !== 0;
  }

  reset(): void {
    this.sleepState = this.core.sleepState;
    this.pending = this.enabled = this.lookedUp = this.sleepStateName = 0;
  }

  /**
   * Serves the interrupt registers without a visit to the kernel, since they change only at events and a slice ends
   * before the next one. Nothing, for an access that has to wait.
   */
  accessAtOnce(address: number, size: number, value: number | undefined): number | undefined {
    const offset = address - CORE_DEVICES.control.base;
    if (!this.usesInterrupts || size !== 4 || offset < IRQ_PENDING) return undefined;
    return value === undefined ? this.read(offset) : this.write(offset, value);
  }

  /** The value that was read, or why the access is wrong. */
  access(address: number, size: number, value: number | undefined, memory: Memory): number | string {
    const offset = address - CORE_DEVICES.control.base;
    if (offset >= IRQ_PENDING) this.usesInterrupts = true;
    if (offset === SLEEP_STATE && size === 4 && value !== undefined) return this.chooseSleepState(value, memory);
    const answer = size !== 4 ? undefined : value === undefined ? this.read(offset) : this.write(offset, value);
    const verb = value === undefined ? "read" : "write";
    return (
      answer ?? `tried to ${verb} at ${formatAddress(address)}, where the control block has no such 32-bit register`
    );
  }

  private read(offset: number): number | undefined {
    const { storage } = this;
    // prettier-ignore
    switch (offset) {
      case SLEEP_STATE: return this.sleepStateName;
      case BATTERY_MV: return Math.round((storage?.volts ?? 0) * 1000);
      case BATTERY_SOC: return Math.round((storage?.soc ?? 0) * 100);
      case IRQ_PENDING: return this.pending;
      case IRQ_ENABLE: return this.enabled;
      case IRQ_LOOKUP: return this.lookedUp;
      default: return undefined;
    }
  }

  private write(offset: number, value: number): number | undefined {
    // prettier-ignore
    switch (offset) {
      case IRQ_ENABLE: return (this.enabled = value);
      case IRQ_ACKNOWLEDGE: return (this.pending &= ~value);
      case IRQ_LOOKUP: return (this.lookedUp = this.maskOf(value >>> 0));
      default: return undefined;
    }
  }

  /** By name, so that a built program outlives a change in the order of the states. */
  private chooseSleepState(address: number, memory: Memory): number | string {
    const { machine } = this.core;
    const name = new TextDecoder().decode(readString(memory, address, LONGEST_STATE_NAME));
    const state = machine.indexOf(name);
    if (state < 0) {
      const names = machine.states.map((known) => known.name).join(", ");
      return `chose to sleep in ${quote(name)}, but its states are ${names}`;
    }
    this.sleepState = state;
    return (this.sleepStateName = address);
  }

  private maskOf(address: number): number {
    const line =
      this.core.bus?.map.segments.findIndex(({ base, size }) => address >= base && address < base + size) ?? -1;
    return line >= 0 && line < IRQ_LINES ? 1 << line : 0;
  }
}
