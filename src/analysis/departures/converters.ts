import { servedBy, specsOf } from "../../design/specs";
import type { Lut } from "../../power/lut";
import type { MessyConverter } from "../../power/messy/converter";
import {
  current,
  charge,
  differ,
  energy,
  fateOf,
  percent,
  time,
  voltage,
  type Comparison,
  type Departure,
} from "./comparison";

/** The input outside the points, of those that the run reached, at which extending the LUT changes the most. */
export function worstExtension(lut: Lut): number | undefined {
  const gap = (input: number): number => Math.abs(lut.extendedAt(input) - lut.at(input));
  const reached = lut.usedFrom <= lut.usedTo ? [lut.usedFrom, lut.usedTo] : [];
  return reached.filter((input) => differ(lut.extendedAt(input), lut.at(input))).sort((a, b) => gap(b) - gap(a))[0];
}

function* formulaDepartures(name: string, part: string, converter: MessyConverter): Generator<Departure> {
  const { outDir, serves, createsEnergy, createdMj } = converter;
  const path = ["parts", name, "out_dir"];
  const made = `It gave out ${energy(createdMj)} more than it took in.`;
  if (converter.totals().chargeMas === 0) return;
  if (outDir !== (serves === "battery")) {
    const explanation = `With out_dir ${outDir}, MESSY turns the ratio of the voltages of "${part}" and the ${voltage(converter.volts)} bus upside down. ${createsEnergy ? made : `It lost ${energy(converter.totals().lossMj!)}.`}`;
    yield { title: `"${name}" converts the wrong way round`, explanation, path };
  } else if (createsEnergy) {
    const cause =
      serves === "core"
        ? "MESSY extends its curve to an efficiency that no converter has"
        : `MESSY ${outDir ? "multiplies" : "divides"} the current of "${part}" by the efficiency, where physics ${outDir ? "divides" : "multiplies"}`;
    yield { title: `"${name}" creates energy`, explanation: `${cause}. ${made}`, path };
  }
}

function* curveDepartures(
  name: string,
  part: string,
  converter: MessyConverter,
  { physical, messy }: Comparison,
): Generator<Departure> {
  const { lut, isOverVoltage, serves, negativeEfficiencySteps } = converter;
  if (!lut) return;
  const path = ["parts", name, "lut"];
  const { usedFrom, firstInput } = lut;
  const isCharged = serves === "battery" && !isOverVoltage && usedFrom < 0;
  if (isCharged && lut.extendedAt(usedFrom) < 0) {
    const first = lut.at(firstInput);
    const zeroMa = firstInput + ((usedFrom - firstInput) * first) / (first - lut.extendedAt(usedFrom));
    const explanation = `MESSY extends the curve of "${name}" to negative currents, where the efficiency passes below zero at ${current(zeroMa)}. The surplus reached ${current(-usedFrom)}, and drained "${part}" for ${time(negativeEfficiencySteps * messy.plan.settings.resolution)}. It ${fateOf(messy, part)}; in the physical model it ${fateOf(physical, part)}.`;
    yield { title: `A strong surplus drains "${part}"`, explanation, path };
  } else if (isCharged && differ(lut.extendedAt(usedFrom), lut.at(-usedFrom))) {
    const explanation = `MESSY extends the curve of "${name}" to negative currents. A surplus of ${current(-usedFrom)} charges "${part}" at an efficiency of ${percent(lut.extendedAt(usedFrom))}, where the curve gives ${percent(lut.at(-usedFrom))} for that current.`;
    yield { title: `"${part}" charges at the wrong efficiency`, explanation, path };
  } else {
    const input = worstExtension(lut);
    if (input === undefined) return;
    const explanation = `At ${isOverVoltage ? voltage(input) : current(input)}, outside the points of the curve, MESSY takes an efficiency of ${percent(lut.extendedAt(input))}. The physical model holds the end value, ${percent(lut.at(input))}.`;
    yield { title: `The curve of "${name}" is extended`, explanation, path };
  }
}

export function* converterDepartures(comparison: Comparison): Generator<Departure> {
  const { model, messy } = comparison;
  const served = servedBy(messy.plan.specs);
  for (const [name, { quiescent }] of specsOf(messy.plan.specs, "converter")) {
    const converter = model.converters.get(name)!;
    yield* formulaDepartures(name, served.get(name)!, converter);
    yield* curveDepartures(name, served.get(name)!, converter, comparison);
    if (quiescent === 0) continue;
    const seconds = messy.now.toSeconds();
    const explanation = `MESSY has no quiescent current. The ${current(quiescent)} of "${name}" would take ${charge((quiescent * seconds) / 3600)} from the bus in ${time(seconds)}.`;
    yield { title: `"${name}" idles for free`, explanation, path: ["parts", name, "quiescent"] };
  }
}
