import fc from "fast-check";
import { designOf } from "./simulate";

const between = (low: number, high: number): fc.Arbitrary<number> =>
  fc.integer({ min: 0, max: 100 }).map((step) => low + ((high - low) * step) / 100);

const converter = { kind: "converter", power: "bus" };
const lut = { input_values: [0.1, 10], efficiency_values: [60, 95] };
const link = fc.constantFrom<object | undefined>(
  undefined,
  { ...converter, efficiency: 80, quiescent: 0.01 },
  { ...converter, lut, input_variable: "current" },
  { ...converter, type: "linear" },
);
const panel = fc.record({ link, vref: between(3.4, 5), iref: between(0, 20) });
const battery = fc.record({
  link,
  soc_init: between(1, 100),
  resistance: fc.oneof(fc.constant(0), between(0, 20)),
  self_discharge: between(0, 5),
  ocv: fc.constantFrom<unknown>(3.7, "messy", { lut: { input_values: [0, 20, 100], voltage_values: [2.8, 3.5, 4.2] } }),
});

/** Valid designs in every wiring form, with cells small enough to fill or empty within the run. */
export const randomDesigns = fc
  .record({
    isRegulated: fc.boolean(),
    hasRail: fc.boolean(),
    loadLink: link,
    activeMa: between(0, 50),
    panels: fc.array(panel, { maxLength: 2 }),
    batteries: fc.array(battery, { minLength: 1, maxLength: 2 }),
  })
  .map(({ isRegulated, hasRail, loadLink, activeMa, panels, batteries }) => {
    const parts: Record<string, object> = { bus: { kind: "power_bus", vref: isRegulated ? 3.3 : undefined } };
    const wire = (name: string, part: object, through: object | undefined): void => {
      if (through) parts[`${name}_converter`] = through;
      parts[name] = { ...part, power: through ? `${name}_converter` : "bus" };
    };
    const cpu = {
      kind: "core",
      vref: 3.3,
      states: { active: { current: activeMa }, sleep: { current: 0.01 } },
      workload: { type: "steps", steps: [{ run: "1 min" }], period: "5 min" },
    };
    if (hasRail && loadLink) {
      wire("rail", { kind: "power_bus", vref: 3.3 }, loadLink);
      parts.cpu = { ...cpu, power: "rail" };
    } else wire("cpu", cpu, loadLink);
    panels.forEach(({ link, ...part }, index) => wire(`panel${index}`, { kind: "source", ...part }, link));
    batteries.slice(0, isRegulated ? 2 : 1).forEach(({ link, ...part }, index) => {
      wire(`cell${index}`, { kind: "battery", capacity: 5, ...part }, isRegulated ? link : undefined);
    });
    return designOf(parts, "2 h");
  });
