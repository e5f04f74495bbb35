import type { PartSpec } from "../../../design/kinds";
import type { Input } from "../../model";
import { Harvester } from "../harvester";
import type { Meter } from "../meter";
import type { Tangent } from "../tangent";
import { DiodeCurve, MeasuredCurve, type PanelCurve } from "./panelCurves";

/** Newton's method stops at a step of this many volts. */
const CONVERGED_VOLTS = 1e-12;
const MOST_ROUNDS = 100;

/** A solar panel on its I-V curve. */
export class Panel extends Harvester {
  readonly makesFixedPower = false;
  readonly input: Input;
  private readonly curve: PanelCurve;
  private readonly scale: number;
  /** What the present light adds to the rated curve. */
  private shiftMa = 0;
  private unloadedVolts = 0;

  constructor(name: string, spec: PartSpec<"panel">, meter: Meter) {
    super(name, meter);
    this.scale = spec.scale;
    this.curve = spec.curve
      ? new MeasuredCurve(spec.curve.lut)
      : new DiodeCurve(spec.voc!, spec.isc!, spec.vmp!, spec.imp!);
    this.input = {
      keys: [[`parts.${name}.light`, spec.light]],
      set: (samples) => this.takeLight(Math.max(0, samples[0]!) / spec.rated_light),
    };
  }

  get openVolts(): number {
    return this.unloadedVolts;
  }

  probe(into: Tangent, volts: number, dropVolts: number, kiloohms: number, isOneWay: boolean): void {
    const topVolts = isOneWay ? this.unloadedVolts - dropVolts : Infinity;
    if (volts >= topVolts) return into.setLine(0, 0, topVolts, Infinity);
    const ownVolts = kiloohms === 0 ? volts + dropVolts : this.voltsBehind(volts + dropVolts, kiloohms);
    const mA = this.currentAt(ownVolts);
    const { slope, fromVolts, toVolts, isCurved } = this.curve.tangent;
    const fall = -this.scale * slope;
    const gain = 1 + fall * kiloohms;
    into.setLine(-mA, fall / gain, volts + (fromVolts - ownVolts) * gain, volts + (toVolts - ownVolts) * gain);
    into.isCurved = isCurved || gain <= 0;
    into.narrow(0, topVolts);
    if (isOneWay && mA < 0) into.clamp(volts, -Infinity, 0);
  }

  voltsGiving(mA: number, neededVolts: number): number {
    const isAll = mA >= this.currentAt(neededVolts) * (1 - 1e-9);
    return isAll ? neededVolts : Math.max(neededVolts, this.curve.voltsAt(mA / this.scale - this.shiftMa));
  }

  voltsMaking(powerMw: number): number {
    return this.rootBetween(this.offeredVolts, this.unloadedVolts, 0, powerMw, 0);
  }

  private currentAt(volts: number): number {
    return this.scale * (this.curve.at(volts) + this.shiftMa);
  }

  /** Its own voltage when it feeds `farVolts` through a resistance. */
  private voltsBehind(farVolts: number, kiloohms: number): number {
    const { unloadedVolts } = this;
    if (farVolts > unloadedVolts) return this.rootBetween(unloadedVolts, farVolts, 1 / kiloohms, 0, farVolts);
    const highest = Math.min(unloadedVolts, farVolts + 2 * kiloohms * Math.abs(this.currentAt(farVolts)));
    return this.rootBetween(farVolts, highest, 1 / kiloohms, 0, farVolts);
  }

  /** Where its current equals `conductance · (V − farVolts) + powerMw / V`, which it exceeds at `low` and not at `high`. */
  private rootBetween(low: number, high: number, conductance: number, powerMw: number, farVolts: number): number {
    let volts = high;
    for (let round = 0; round < MOST_ROUNDS && high - low > CONVERGED_VOLTS; round++) {
      const powerMa = powerMw / volts;
      const spareMa = this.currentAt(volts) - conductance * (volts - farVolts) - powerMa;
      if (spareMa > 0) low = volts;
      else high = volts;
      const next = volts - spareMa / (this.scale * this.curve.tangent.slope - conductance + powerMa / volts);
      if (Math.abs(next - volts) <= CONVERGED_VOLTS) return next;
      volts = next > low && next < high && round % 8 < 7 ? next : (low + high) / 2;
    }
    return volts;
  }

  private takeLight(share: number): void {
    const { curve, trackedShare } = this;
    this.shiftMa = curve.shortCircuitMa * (share - 1);
    this.unloadedVolts = share > 0 ? curve.voltsAt(-this.shiftMa) : 0;
    if (this.isTracked) {
      const tracked = trackedShare * this.unloadedVolts;
      this.offeredVolts = share > 0 && Number.isNaN(tracked) ? curve.bestVolts(this.shiftMa) : tracked || 0;
      this.offeredMa = share > 0 ? Math.max(0, this.currentAt(this.offeredVolts)) : 0;
    }
    this.onChange();
  }
}
