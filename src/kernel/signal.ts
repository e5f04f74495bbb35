import type { Kernel, Updatable } from "./kernel";

/** As SystemC's `sc_signal`: a write shows after the current delta cycle, and the last write of a cycle wins. */
export class Signal<T> implements Updatable {
  private written: T;
  private pending = false;
  private changed = false;
  private readonly listeners: ((value: T) => void)[] = [];

  constructor(
    private readonly kernel: Kernel,
    private current: T,
  ) {
    this.written = current;
  }

  get value(): T {
    return this.current;
  }

  write(value: T): void {
    this.written = value;
    if (this.pending) return;
    this.pending = true;
    this.kernel.requestUpdate(this);
  }

  onChange(listener: (value: T) => void): void {
    this.listeners.push(listener);
  }

  update(): void {
    this.pending = false;
    this.changed = this.written !== this.current;
    this.current = this.written;
  }

  notify(): void {
    if (!this.changed) return;
    const { listeners } = this;
    for (let index = 0; index < listeners.length; index++) listeners[index]!(this.current);
  }
}
