import type { LoadSpec } from "../../design/kinds";
import { statesOf } from "../../design/states";
import { Time } from "../../kernel/time";
import type { Totals } from "../model";
import { Tally } from "./tally";

/** A core or sensor. What it draws changes at any time; the model sees it once a step. */
export abstract class MessyLoad extends Tally {
  protected drawnMa = 0;
  protected state = 0;
  protected readonly vref: number;
  private readonly changed = new Time();
  private readonly secondsByState: Float64Array;
  private readonly chargeMasByState: Float64Array;

  constructor(
    spec: LoadSpec,
    stepSeconds: number,
    protected readonly now: Time,
  ) {
    super(stepSeconds);
    this.vref = spec.vref!;
    this.secondsByState = new Float64Array(statesOf(spec).length);
    this.chargeMasByState = new Float64Array(this.secondsByState.length);
  }

  draw(currentMa: number, state: number): void {
    const seconds = this.now.secondsSince(this.changed);
    this.secondsByState[this.state]! += seconds;
    this.chargeMasByState[this.state]! += seconds * this.drawnMa;
    this.changed.set(this.now);
    this.drawnMa = currentMa;
    this.state = state;
  }

  abstract energySoFarMj(): number;

  protected drawnEnergyMj(): number {
    let chargeMas = this.now.secondsSince(this.changed) * this.drawnMa;
    for (let state = 0; state < this.chargeMasByState.length; state++) chargeMas += this.chargeMasByState[state]!;
    return chargeMas * this.vref;
  }

  /** The totals of what it drew in continuous time, whatever the steps saw of it. */
  drawnTotals(): Required<Pick<Totals, "chargeMas" | "energyMj" | "states">> {
    const openSeconds = this.now.secondsSince(this.changed);
    const states = Array.from(this.secondsByState, (seconds, state) => {
      const open = state === this.state ? openSeconds : 0;
      return { seconds: seconds + open, energyMj: (this.chargeMasByState[state]! + open * this.drawnMa) * this.vref };
    });
    const energyMj = states.reduce((sum, state) => sum + state.energyMj, 0);
    return { chargeMas: energyMj / this.vref, energyMj, states };
  }
}

/** Shows the current that it drew just before the step. */
export class MessySensor extends MessyLoad {
  private readonly currentSumsMa: Float64Array;

  constructor(spec: LoadSpec, stepSeconds: number, now: Time) {
    super(spec, stepSeconds, now);
    this.currentSumsMa = new Float64Array(statesOf(spec).length);
  }

  sample(): void {
    this.currentMa = this.drawnMa;
    this.volts = this.vref;
    this.currentSumsMa[this.state]! += this.drawnMa;
    this.book();
  }

  energySoFarMj(): number {
    return this.powerSumMw * this.stepSeconds;
  }

  override totals(): Totals {
    const states = this.drawnTotals().states.map(({ seconds }, state) => {
      return { seconds, energyMj: this.currentSumsMa[state]! * this.vref * this.stepSeconds };
    });
    return { ...super.totals(), states };
  }
}

/** Shows its mean current over the step that has just ended. */
export class MessyCore extends MessyLoad {
  private readonly stepStart = new Time();
  /** How far into the step the last change came, and the charge up to there. */
  private changeSeconds = 0;
  private chargeMas = 0;

  override draw(currentMa: number, state: number): void {
    const seconds = this.now.secondsSince(this.stepStart);
    this.chargeMas += this.drawnMa * (seconds - this.changeSeconds);
    this.changeSeconds = seconds;
    super.draw(currentMa, state);
  }

  sample(): void {
    const { drawnMa, stepSeconds, changeSeconds } = this;
    this.currentMa =
      changeSeconds === 0 ? drawnMa : (this.chargeMas + drawnMa * (stepSeconds - changeSeconds)) / stepSeconds;
    this.volts = this.vref;
    this.changeSeconds = 0;
    this.chargeMas = 0;
    this.stepStart.set(this.now);
    this.book();
  }

  energySoFarMj(): number {
    return this.drawnEnergyMj();
  }

  override totals(): Totals {
    return { ...super.totals(), ...this.drawnTotals() };
  }
}
