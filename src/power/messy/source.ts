import type { PartSpec } from "../../design/kinds";
import type { SeriesData } from "../../design/seriesData";
import { Lut } from "../lut";
import { LARGEST_RESULT, type MessyConverter } from "./converter";
import { Tally } from "./tally";

/** A source's voltage or current: a number, or one sample a step and then zeros, through its LUT. */
class Feed {
  value = 0;
  readonly lut?: Lut;
  private sample = NaN;

  constructor(
    spec: PartSpec<"source">["vref"],
    private readonly samples: Float64Array | undefined,
  ) {
    if (typeof spec === "number") this.value = spec;
    else if (spec.lut) this.lut = new Lut(spec.lut);
  }

  moveTo(step: number): void {
    const { samples, lut } = this;
    if (!samples) return;
    const sample = step < samples.length ? samples[step]! : 0;
    if (sample === this.sample) return;
    this.sample = sample;
    lut?.markUsed(sample);
    this.value = Math.max(-LARGEST_RESULT, Math.min(LARGEST_RESULT, lut ? lut.extendedAt(sample) : sample));
  }
}

export class MessySource extends Tally {
  readonly voltage: Feed;
  readonly current: Feed;
  /** What reaches the bus in this step. */
  busMa = 0;

  constructor(
    spec: PartSpec<"source">,
    seriesOf: (key: string) => SeriesData | undefined,
    readonly converter: MessyConverter | undefined,
    private readonly busVolts: number,
    stepSeconds: number,
  ) {
    super(stepSeconds);
    this.voltage = new Feed(spec.vref, seriesOf("vref")?.values);
    this.current = new Feed(spec.iref, seriesOf("iref")?.values);
  }

  sample(step: number): void {
    const { voltage, current, converter } = this;
    // A sample holds over the step that follows it, so it is booked as the next one comes.
    if (step > 0) this.book();
    voltage.moveTo(step);
    current.moveTo(step);
    this.volts = voltage.value;
    this.currentMa = current.value;
    if (converter) {
      converter.pass(this);
      if (step > 0) converter.book();
      this.busMa = converter.currentMa;
    } else {
      this.busMa = (this.volts * this.currentMa) / this.busVolts;
    }
  }
}
