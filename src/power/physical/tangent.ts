/** Stands for the current on either side of an ideal voltage. It is finite so that sums stay numbers. */
export const UNBOUNDED_MA = 1e30;

/**
 * The current drawn near the voltage V₀ at which something was probed: `mA + slope · (V − V₀) + powerMw / V`. It holds
 * from `fromVolts` to `toVolts`, where the law has a corner or a jump.
 */
export class Tangent {
  mA = 0;
  /** In mA per volt. */
  slope = 0;
  powerMw = 0;
  fromVolts = 0;
  toVolts = Infinity;
  /** Then the law and both ends are only close, and a solution has to be probed again. */
  isCurved = false;

  setLine(mA: number, slope: number, fromVolts: number, toVolts: number): void {
    this.mA = mA;
    this.slope = slope;
    this.powerMw = 0;
    this.fromVolts = fromVolts;
    this.toVolts = toVolts;
    this.isCurved = false;
  }

  /** Takes the law of `other`, which was probed at `volts`, as seen from `offsetVolts` higher up. */
  follow(other: Tangent, volts: number, offsetVolts: number): void {
    const powerMa = other.powerMw / volts;
    const { fromVolts, toVolts } = other;
    this.setLine(other.mA + powerMa, other.slope - powerMa / volts, fromVolts + offsetVolts, toVolts + offsetVolts);
    this.isCurved = other.isCurved || powerMa !== 0;
  }

  /** Keeps a line, probed at `volts`, between two currents. */
  clamp(volts: number, leastMa: number, mostMa: number): void {
    const { mA, slope } = this;
    if (slope > 0) {
      const atLeast = volts + (leastMa - mA) / slope;
      const atMost = volts + (mostMa - mA) / slope;
      if (mA < leastMa) this.narrow(0, atLeast);
      else if (mA > mostMa) this.narrow(atMost, Infinity);
      else this.narrow(atLeast, atMost);
    } else if (slope < 0) {
      this.isCurved = true;
    }
    if (mA >= leastMa && mA <= mostMa) return;
    this.mA = mA < leastMa ? leastMa : mostMa;
    this.slope = 0;
  }

  add(other: Tangent): void {
    this.mA += other.mA;
    this.slope += other.slope;
    this.powerMw += other.powerMw;
    this.narrow(other.fromVolts, other.toVolts);
    this.isCurved ||= other.isCurved;
  }

  narrow(fromVolts: number, toVolts: number): void {
    if (fromVolts > this.fromVolts) this.fromVolts = fromVolts;
    if (toVolts < this.toVolts) this.toVolts = toVolts;
  }
}
