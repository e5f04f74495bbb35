import { CORNER_VOLTS, type Rail } from "./rail";

/** Newton's method has converged when its step is this share of the voltage. What is left is the square of it. */
const CONVERGED = 1e-7;
/** A curved law is close to its tangent over this share of the voltage. */
const CURVED_REACH = 1e-6;
const MOST_ROUNDS = 200;
/** A bus that would rise past this has no solution. */
export const RUNAWAY_VOLTS = 1e6;

/** The higher root of `mA + slope · (V − volts) + powerMw / V`, if the current rises through it. Otherwise NaN. */
function upperRoot(volts: number, mA: number, slope: number, powerMw: number): number {
  if (slope <= 0) return slope === 0 && powerMw < 0 && mA > 0 ? -powerMw / mA : NaN;
  const unloaded = volts - mA / slope;
  if (powerMw === 0) return unloaded;
  const spread = Math.sqrt(unloaded * unloaded - (4 * powerMw) / slope);
  return unloaded >= 0 ? (unloaded + spread) / 2 : (-2 * powerMw) / slope / (spread - unloaded);
}

/**
 * Finds the voltage at which a bus draws what its link feeds it: `feedMa + feedSlope · (feedVolts − V)`. It follows the
 * branches' tangents from corner to corner, inside a bracket. Coming from above, it meets the highest solution first.
 */
export class RailSolver {
  feedMa = 0;
  feedSlope = 0;
  feedVolts = 0;

  volts = 0;
  /** The solution lies on a jump of some law, or at 0 V. Otherwise the bus's tangent holds there. */
  isAtJump = false;
  /** Where the bus was last probed. */
  probedVolts = 0;

  constructor(private readonly rail: Rail) {}

  setFeed(mA: number, slope: number, volts: number): void {
    this.feedMa = mA;
    this.feedSlope = slope;
    this.feedVolts = volts;
  }

  /** Finds the voltage, and makes it the bus's solution. */
  solve(startVolts: number): void {
    this.find(startVolts);
    const { rail, volts } = this;
    const totalMa = this.feedMa + this.feedSlope * (this.feedVolts - volts);
    if (this.isAtJump) rail.shareAtJump(volts, totalMa);
    else rail.shareOnTangents(volts, totalMa);
  }

  /** Only probes. */
  find(startVolts: number): void {
    const { rail, feedMa, feedSlope, feedVolts } = this;
    let below = 0;
    let above = Infinity;
    /** The corner that the last round stepped over from a line that held right up to it. */
    let crossed = NaN;
    let volts = Math.max(startVolts, CORNER_VOLTS);
    for (let round = 0; ; round++) {
      rail.probe((this.probedVolts = volts));
      const { powerMw, fromVolts, toVolts, isCurved, slope } = rail.tangent;
      const mA = rail.tangent.mA - feedMa - feedSlope * (feedVolts - volts);
      const netMa = mA + powerMw / volts;
      if (Number.isNaN(netMa)) throw new Error(`A bus draws no number at ${volts} V.`);
      if (volts <= CORNER_VOLTS && netMa >= 0) return this.found(0, true);
      const root = netMa === 0 ? volts : upperRoot(volts, mA, slope + feedSlope, powerMw);
      const holds = root >= fromVolts && root <= toVolts && root > 0;
      if (holds && (!isCurved || Math.abs(root - volts) <= CONVERGED * volts)) return this.found(root, false);

      if (netMa > 0) above = volts;
      else below = volts;
      const corner = netMa > 0 ? fromVolts : toVolts;
      if (!holds && corner === crossed) return this.found(corner, true);
      crossed = holds || (isCurved && Math.abs(corner - volts) > CURVED_REACH * volts) ? NaN : corner;
      if (below > 0 && (above - below <= 3 * CORNER_VOLTS || round >= MOST_ROUNDS) && above < Infinity)
        return this.found(corner >= below && corner <= above ? corner : (below + above) / 2, true);
      if (below >= RUNAWAY_VOLTS) return this.found(RUNAWAY_VOLTS, true);
      const next = holds ? root : netMa > 0 ? Math.max(corner - CORNER_VOLTS, CORNER_VOLTS) : corner + CORNER_VOLTS;
      // A curved law can send Newton's method to and fro, which halving every few rounds puts an end to.
      const isTrusted = next > below && next < above && !(isCurved && round % 8 === 7 && below > 0);
      if (isTrusted) volts = next;
      else volts = above < Infinity ? Math.max((below + above) / 2, CORNER_VOLTS) : 2 * volts + 1;
    }
  }

  private found(volts: number, isAtJump: boolean): void {
    this.volts = volts;
    this.isAtJump = isAtJump;
  }
}
