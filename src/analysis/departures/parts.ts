import { formatQuantity, formatSetting } from "../../design/format";
import { DAY_SECONDS } from "../../design/quantity";
import type { LoadSpec } from "../../design/kinds";
import { specsOf } from "../../design/specs";
import { statesOf } from "../../design/states";
import { messyOcv } from "../../design/kinds/battery";
import { FULL } from "../../power/model";
import type { Lut } from "../../power/lut";
import { sourceCurrentMa } from "../../power/sourceCurrent";
import { charge, current, differ, percent, time, voltage, type Comparison, type Departure } from "./comparison";
import { worstExtension } from "./converters";

function* panelDepartures(name: string, key: "vref" | "iref", lut: Lut): Generator<Departure> {
  const path = ["parts", name, key, "lut"];
  const input = worstExtension(lut);
  const show = key === "iref" ? current : voltage;
  const physicalAt = (sample: number): number => (key === "iref" ? sourceCurrentMa(lut, sample) : lut.at(sample));
  const darkest = lut.usedFrom;
  if (key === "iref" && darkest < lut.firstInput && lut.extendedAt(darkest) < 0) {
    const explanation = `MESSY extends the curve below its first point, ${lut.firstInput}. At an input of ${darkest}, "${name}" draws ${current(-lut.extendedAt(darkest))}, where in the physical model it gives ${current(physicalAt(darkest))}.`;
    yield { title: `"${name}" draws current in the dark`, explanation, path };
  } else if (input !== undefined && differ(lut.extendedAt(input), physicalAt(input))) {
    const explanation = `The curve covers ${lut.firstInput} to ${lut.lastInput}. At an input of ${input} MESSY extends it to ${show(lut.extendedAt(input))}, where the physical model takes ${show(physicalAt(input))}.`;
    yield { title: `The ${key === "iref" ? "current" : "voltage"} curve of "${name}" is extended`, explanation, path };
  }
}

export function* sourceDepartures({ messy, model }: Comparison): Generator<Departure> {
  const { specs, series, settings } = messy.plan;
  for (const [name, spec] of specsOf(specs, "source")) {
    const source = model.sampledSources.get(name)!;
    if (source.current.lut) yield* panelDepartures(name, "iref", source.current.lut);
    if (source.voltage.lut) yield* panelDepartures(name, "vref", source.voltage.lut);
    // Both usually come from one file, so the first that ends stands for both.
    for (const key of ["iref", "vref"] as const) {
      const feed = spec[key];
      if (typeof feed === "number" || feed.at_end === "zero") continue;
      const { values } = series.get(`parts.${name}.${key}`)!;
      const seconds = values.length * settings.resolution;
      const goesOn = feed.at_end === "hold" ? values.at(-1) !== 0 : values.some((value) => value !== 0);
      if (!goesOn || messy.now.toSeconds() <= seconds * (1 + 1e-12)) continue;
      const explanation = `The series of "${name}" ends after ${time(seconds)} of the ${time(messy.now.toSeconds())} run, and MESSY reads 0 from then on. The physical model ${feed.at_end === "hold" ? "holds its last sample" : "repeats it"}.`;
      yield { title: `The series of "${name}" plays once`, explanation, path: ["parts", name, key, "at_end"] };
      break;
    }
  }
}

export function* loadDepartures({ physical, messy, model }: Comparison): Generator<Departure> {
  const { specs, settings } = messy.plan;
  for (const [name, spec] of specsOf(specs, "core", "sensor")) {
    const drawn = model.loads.get(name)!.drawnTotals();
    const written = statesOf(physical.plan.specs.get(name) as LoadSpec);
    const stretched = statesOf(spec).flatMap(({ name: state, move }, index) => {
      const writtenSeconds = written[index]!.move?.afterSeconds ?? 0;
      if (!move || !differ(move.afterSeconds, writtenSeconds) || drawn.states[index]!.seconds === 0) return [];
      return [{ state, text: `"${state}" lasts ${time(move.afterSeconds)} instead of ${time(writtenSeconds)}` }];
    });
    const step = formatSetting(settings.resolution, "time");
    if (stretched[0]) {
      const explanation = `MESSY counts a delay without a unit in steps of ${step}, though its manual says ms: ${stretched.map(({ text }) => text).join(", and ")}.`;
      yield {
        title: `The delays of "${name}" count steps`,
        explanation,
        path: ["parts", name, "states", stretched[0].state, "delay"],
      };
    }
    const seenMas = model.totals(name).chargeMas;
    if (!differ(seenMas, drawn.chargeMas)) continue;
    const explanation = `MESSY looks at a sensor only once every ${step}. It counts ${charge(seenMas / 3600)} for "${name}", which drew ${charge(drawn.chargeMas / 3600)}.`;
    yield { title: `The pulses of "${name}" do not fit the steps`, explanation, path: ["simulation", "resolution"] };
  }
}

export function* batteryDepartures({ physical, messy, model }: Comparison): Generator<Departure> {
  const seconds = messy.now.toSeconds();
  for (const [name, spec] of specsOf(messy.plan.specs, "battery")) {
    const { lowestVolts, lowestSag } = model.gauges.get(name)!;
    const about = (key: string, title: string, explanation: string): Departure => ({
      title,
      explanation,
      path: ["parts", name, key],
    });
    if (spec.ocv !== "messy" || spec.resistance !== "messy") {
      const key = spec.ocv === "messy" ? "resistance" : "ocv";
      const explanation = `MESSY has one voltage curve and one resistance curve for every battery, those of a lithium cell. On them "${name}" starts at ${voltage(messyOcv(spec.soc_init / FULL))} and is at its lowest at ${voltage(lowestVolts)}.`;
      yield about(key, `"${name}" loses its own curves`, explanation);
    }
    if (!Number.isInteger(spec.capacity)) {
      const explanation = `MESSY keeps whole mAh only, so "${name}" holds ${Math.trunc(spec.capacity)} mAh instead of ${spec.capacity} mAh.`;
      yield about("capacity", `The capacity of "${name}" is cut`, explanation);
    }
    if (spec.self_discharge > 0) {
      const explanation = `MESSY ignores self-discharge. At ${percent(spec.self_discharge)} in 30 days, "${name}" would lose ${percent((spec.self_discharge * seconds) / (30 * DAY_SECONDS))} of its capacity in ${time(seconds)}.`;
      yield about("self_discharge", `"${name}" never discharges itself`, explanation);
    }
    if (spec.cutoff !== undefined && lowestVolts < spec.cutoff) {
      const explanation = `"${name}" falls to ${voltage(lowestVolts)}, below its cutoff of ${voltage(spec.cutoff)}, and MESSY runs on.`;
      yield about("cutoff", `The cutoff of "${name}" is ignored`, explanation);
    }
    if (lowestSag < 0) {
      const explanation = `Near full charge MESSY's resistance curve dips to ${formatQuantity(1000 * lowestSag, "resistance")}, so a load raises the voltage of "${name}". The physical model never takes less than 0 Ω.`;
      yield about("resistance", `"${name}" has a negative resistance`, explanation);
    }
  }
  if (physical.end?.reason !== "brown_out") return;
  const explanation = `The physical run ends after ${time(physical.now.toSeconds())}: ${physical.end.message} MESSY stops only for an empty battery, and ran for ${time(seconds)}.`;
  yield { title: "MESSY has no brown-out", explanation, path: ["simulation", "model"] };
}
