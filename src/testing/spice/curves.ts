// LUTs and panels as the specification defines them, as numbers and as ngspice expressions. They share no code with
// the simulator, so that a mistake there cannot cancel out.

const outputsOf = (lut) => Object.entries(lut).find(([key]) => key !== "input_values")[1];

export function lookUp(lut, input) {
  const [inputs, outputs] = [lut.input_values, outputsOf(lut)];
  const next = inputs.findIndex((each) => each >= input);
  if (next <= 0) return outputs.at(next);
  const share = (input - inputs[next - 1]) / (inputs[next] - inputs[next - 1]);
  return outputs[next - 1] + share * (outputs[next] - outputs[next - 1]);
}

export const clamp = (value, low, high) => `max(${low}, min(${high}, ${value}))`;

/** ngspice's `pwl` continues both end segments. */
const pwl = (lut, input) => `pwl(${input}, ${lut.input_values.flatMap((x, at) => [x, outputsOf(lut)[at]]).join(", ")})`;

export const lutText = (lut, input) => pwl(lut, clamp(input, lut.input_values[0], lut.input_values.at(-1)));

/** As a fraction. `mA` and `volts` are those of the part that the link serves. */
export function efficiencyText(link, mA, volts, inputVolts) {
  const curves = link.efficiency_curves;
  if (link.lut) return `(${lutText(link.lut, link.input_variable === "current" ? mA : volts)} / 100)`;
  if (!curves) return `${(link.efficiency ?? 100) / 100}`;
  const input_values = curves.map((each) => each.input_voltage);
  const weight = (index) => lutText({ input_values, weights: curves.map((_, at) => Number(at === index)) }, inputVolts);
  return `((${curves.map(({ lut }, index) => `${weight(index)} * ${lutText(lut, mA)}`).join(" + ")}) / 100)`;
}

/** A panel's current in mA, as a number and as an expression. */
function panelLaw({ curve, voc, isc, vmp, imp, scale = 1, rated_light = 1000 }) {
  if (curve) {
    const { input_values: inputs, current_values: currents } = curve.lut;
    const slope = (currents.at(-1) - currents.at(-2)) / (inputs.at(-1) - inputs.at(-2));
    return {
      mA: (volts, light) =>
        scale *
        (lookUp(curve.lut, volts) +
          slope * Math.max(0, volts - inputs.at(-1)) +
          currents[0] * (light / rated_light - 1)),
      text: (volts, light) =>
        `${scale} * (${pwl(curve.lut, volts)} + ${currents[0]} * (${light} / ${rated_light} - 1))`,
    };
  }
  const a = (vmp - voc) / Math.log(1 - imp / isc);
  const darkMa = isc / Math.expm1(voc / a);
  return {
    mA: (volts, light) => scale * ((isc * light) / rated_light - darkMa * Math.expm1(volts / a)),
    // Far above voc the exponential goes on straight, or Newton's method would overflow.
    text: (volts, light) => {
      const [x, top] = [`${volts} / ${a}`, voc / a + 5];
      const growth = `exp(min(${x}, ${top})) * (1 + max(0, ${x} - ${top}))`;
      return `${scale} * (${isc} * ${light} / ${rated_light} - ${darkMa} * (${growth} - 1))`;
    },
  };
}

export const panelText = (panel, volts, light) => panelLaw(panel).text(volts, light);

/** The last voltage at which `holds` is true. */
function bisect(holds) {
  let [low, high] = [0, 50];
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** Where a switching link would hold a panel, whose curve must be concave. */
export function offeredPoint(panel, light, mppt) {
  const mA = (volts) => panelLaw(panel).mA(volts, light);
  const mW = (volts) => volts * mA(volts);
  const volts = mppt ? (mppt / 100) * bisect((at) => mA(at) > 0) : bisect((at) => mW(at + 1e-7) > mW(at));
  return { volts, mA: mA(volts) };
}
