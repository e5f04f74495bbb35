import type { PartKind, PartSpec } from "../../design/kinds";
import { Lut } from "../lut";
import type { Terminals, Totals } from "../model";
import { Tally } from "./tally";

/** A result beyond this comes of a division by zero, or nearly, and would overflow the sums. */
export const LARGEST_RESULT = 1e30;

/** MESSY's LUT converter, whose output arrives a step after its input. Its tally is of the bus side. */
export class MessyConverter extends Tally {
  readonly lut?: Lut;
  readonly isOverVoltage: boolean;
  readonly outDir: boolean;
  /** The current and voltage that the next output is made of. */
  readonly input = { currentMa: 0, volts: 0 };
  /** The output that arrives in the next step. */
  outputMa = 0;
  /** Steps whose formula had no value, and whose output was taken as 0. */
  undefinedSteps = 0;
  negativeEfficiencySteps = 0;

  private efficiency: number;
  private lutInput = NaN;
  /** What goes in less what comes out, for the output that is on its way. */
  private lossMw = 0;
  private lostSumMw = 0;
  private createdSumMw = 0;

  constructor(
    spec: PartSpec<"converter">,
    readonly serves: PartKind,
    busVolts: number,
    stepSeconds: number,
  ) {
    super(stepSeconds);
    this.volts = busVolts;
    this.lut = spec.lut && new Lut(spec.lut);
    this.isOverVoltage = spec.input_variable === "voltage";
    this.outDir = spec.out_dir ?? serves === "battery";
    this.efficiency = spec.efficiency / 100;
  }

  /** What came out beyond what went in. It is no part of `lossMj`, so that the balance's residual shows it. */
  get createdMj(): number {
    return this.createdSumMw * this.stepSeconds;
  }

  /** Whether that is more than rounding. */
  get createsEnergy(): boolean {
    return this.createdSumMw > 1e-9 * (Math.abs(this.powerSumMw) + this.lostSumMw);
  }

  /** For a core or source: the last output reaches the bus, and the part's present values make the next. */
  pass(part: Terminals): void {
    this.currentMa = this.outputMa;
    this.input.currentMa = part.currentMa;
    this.input.volts = part.volts;
    this.convert();
  }

  /** Books the output that has arrived, and makes the next from `input`. */
  convert(): void {
    if (this.lossMw > 0) this.lostSumMw += this.lossMw;
    else this.createdSumMw -= this.lossMw;

    const { currentMa, volts } = this.input;
    const busVolts = this.volts;
    let outputMa = 0;
    if (currentMa !== 0) {
      const lutInput = this.isOverVoltage ? volts : currentMa;
      if (lutInput !== this.lutInput) {
        this.lutInput = lutInput;
        this.lookUp();
      }
      const { efficiency } = this;
      if (efficiency < 0) this.negativeEfficiencySteps++;
      outputMa = this.outDir
        ? (efficiency * (currentMa * busVolts)) / volts
        : (currentMa * volts) / (busVolts * efficiency);
      if (!(Math.abs(outputMa) < LARGEST_RESULT)) {
        outputMa = 0;
        this.undefinedSteps++;
      }
    }
    this.outputMa = outputMa;
    if (this.serves === "battery") this.lossMw = outputMa * volts - currentMa * busVolts;
    else if (this.serves === "source") this.lossMw = currentMa * volts - outputMa * busVolts;
    else this.lossMw = outputMa * busVolts - currentMa * volts;
  }

  override totals(): Totals {
    return { ...super.totals(), lossMj: this.lostSumMw * this.stepSeconds };
  }

  private lookUp(): void {
    const { lut, lutInput } = this;
    if (!lut) return;
    this.efficiency = lut.extendedAt(lutInput) / 100;
    lut.markUsed(lutInput);
  }
}
