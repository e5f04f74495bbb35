import { Branch } from "./branch";
import type { Link } from "./link";
import { CORNER_VOLTS, type Rail } from "./rail";
import { RailSolver } from "./railSolver";

/** A link from a bus towards a load or a further bus. */
export abstract class Feed extends Branch {
  protected readonly solver: RailSolver;

  constructor(
    readonly link: Link,
    readonly input: Rail,
    readonly output: Rail,
  ) {
    super();
    this.solver = new RailSolver(output);
    link.onChange = () => this.refresh();
  }

  /** Call it when the link has been switched, or the loads' power has come or gone. */
  abstract refresh(): void;

  protected get standbyMa(): number {
    return this.input.conditions.loadsHavePower ? this.link.standbyMa : 0;
  }

  protected get isClosed(): boolean {
    return this.link.isClosed && this.input.conditions.loadsHavePower;
  }

  /** Sets the tangent for an output that follows the input, `dropVolts` lower. */
  protected probeAsWire(volts: number, dropVolts: number): void {
    const outputVolts = volts - dropVolts;
    if (outputVolts <= 0) return this.setLine(0, 0, 0, dropVolts);
    this.output.probe(outputVolts);
    this.follow(this.output, outputVolts, dropVolts);
  }

  /** The least that a one-way link passes. A load that makes current has nowhere else to send it, without a capacitor. */
  protected get leastOneWayMa(): number {
    return this.output.hasStorage ? 0 : -Infinity;
  }

  /** Solves the output as it lives on its capacitors, if it has any. */
  protected leaveOutput(): void {
    const { output, solver } = this;
    if (!output.hasStorage) return output.shareAtJump(0, 0);
    solver.setFeed(0, 0, 0);
    solver.solve(
      output.conditions.lead > 0 ? Math.max(output.meter.stageVolts[0]!, 2 * CORNER_VOLTS) : output.storedVolts(),
    );
  }

  protected meterInput(volts: number, mA: number): void {
    this.link.meter.fixedMa = mA;
    this.link.meter.fixedVolts = volts;
  }
}
