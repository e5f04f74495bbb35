// Translates a design with an unregulated main bus named "main" into a netlist, law by law from the specification.
// It leaves out full and empty stores, and a core that loses power.
import { clamp, efficiencyText, lutText, offeredPoint, panelText } from "./curves";
import { SIEMENS, Sheet } from "./sheet";

const LINKS = ["converter", "charger", "diode", "switch", "resistor"];
const SUPPLIERS = ["battery", "supercap", "source", "panel"];
/** The limit of a link that has none: far above any load, it only charges the stray capacitance. */
const AMPLE_MA = 150;
/** A mode counts only with more than this flowing. */
const SOME_AMPS = 1e-5;
const RESTART_SECONDS = 0.01;

const isLink = (part) => LINKS.includes(part.kind);
const servedBy = (sheet, link) => Object.entries(sheet.parts).find(([, part]) => part.power === link);
/** A part behind a link has a node of its own. */
const nodeOf = (sheet, name) => (isLink(sheet.parts[sheet.parts[name].power]) ? name : sheet.parts[name].power);
const curveText = (curve, input) => (typeof curve === "number" ? curve : lutText(curve.lut, input));
/** Fades a fixed current out in the last 0.1 mV, so that it cannot drive a node below zero. */
const whileLive = (volts) => `min(1, ${volts} / 1e-4)`;
const ampsOfLimit = (link) => (link.current_limit ?? AMPLE_MA) / 1000;

function battery(sheet, name, part) {
  const { series = 1, parallel = 1, rechargeable = true, self_discharge = 0 } = part;
  const node = nodeOf(sheet, name);
  const amps = sheet.ammeter(name, `${name}_out`, node);
  const cellAmps = `(${amps} / ${parallel})`;
  const selfDischarge = `${self_discharge / (30 * 86_400)} * ${sheet.factor(`${name}_sf`, part.self_discharge_factor)}`;
  const drain = `${rechargeable ? cellAmps : `max(0, ${cellAmps})`} * ${100 / (3.6 * part.capacity)}`;
  const soc = sheet.state(`${name}_soc`, part.soc_init, `-${drain} - ${selfDischarge}`);
  const usable = `(100 - (100 - ${soc}) / ${sheet.factor(`${name}_cf`, part.capacity_factor)})`;
  const factor = sheet.factor(`${name}_rf`, part.resistance_factor);
  const drop = (resistance) => `${cellAmps} * ${curveText(resistance, usable)} * ${factor}`;
  const sags = (part.rc ?? []).map(({ resistance, time_constant }, k) =>
    sheet.state(`${name}_rc${k}`, 0, `(${drop(resistance)} - v(${name}_rc${k})) / ${time_constant / 1000}`),
  );
  const cellVolts = [curveText(part.ocv, usable), drop(part.resistance), ...sags].join(" - ");
  sheet.add(`B${name} ${name}_out 0 V = ${series} * (${cellVolts})`);
  sheet.terminals.set(name, { volts: `v(${node})`, amps, soc });
  sheet.mode(rechargeable ? "battery charging" : "primary cell refusing charge", (read) => read(amps) < -SOME_AMPS);
}

function capacitor(sheet, name, { capacitance, esr = 0, leakage = 0, v_init }) {
  const [node, inner] = [nodeOf(sheet, name), `${name}_inner`];
  sheet.add(
    `C${name} ${inner} 0 ${capacitance} ic=${v_init}`,
    `.ic v(${inner})=${v_init}`,
    `B${name} ${inner} 0 I = ${leakage / 1000} * ${whileLive(`v(${inner})`)}`,
    `R${name} ${inner} ${name}_out ${esr || 1 / SIEMENS}`,
  );
  const amps = sheet.ammeter(name, `${name}_out`, node);
  sheet.terminals.set(name, { volts: `v(${node})`, amps });
}

function drawText(sheet, name, state, volts) {
  const { current, power, resistance, current_factor } = sheet.parts[name].states[state];
  const amps = resistance
    ? `${volts} / ${resistance}`
    : power
      ? `${power / 1000} / max(${volts}, 0.5)`
      : current / 1000;
  return `${amps} * ${sheet.factor(`${name}_${state}_f`, current_factor)}`;
}

function core(sheet, name) {
  const node = nodeOf(sheet, name);
  const [active, sleep] = ["active", "sleep"].map((state) => drawText(sheet, name, state, `v(${node})`));
  const isActive = sheet.isIn(name, "active");
  const amps = sheet.current(name, node, 0, `${isActive} * ${active} + (1 - ${isActive}) * ${sleep}`);
  sheet.terminals.set(name, { volts: `v(${node})`, amps });
}

/** From −1 at `v_off` to 1 at `v_on`. */
const levelText = (volts, { v_off, v_on = v_off + 0.1 }) =>
  `(${volts} - ${(v_on + v_off) / 2}) / ${(v_on - v_off) / 2}`;

/** It starts in "idle", and steps may set it to "busy" and back. */
function sensor(sheet, name, part) {
  const node = nodeOf(sheet, name);
  const [volts, powered] = [`v(${node})`, `v(${name}_on)`];
  // The first microsecond lets the stray capacitances settle.
  const waitRate = `(1 - ${powered}) / ${RESTART_SECONDS} - ${powered} * v(${name}_wait) / 1e-5`;
  const waited = sheet.state(`${name}_wait`, 1 - 1e-6 / RESTART_SECONDS, waitRate);
  sheet.latch(`${name}_on`, `min(${levelText(volts, part)}, ${waited})`);
  const isSet = sheet.isIn(name, "busy");
  // It is busy only if it had power at the `set`, and ever since.
  const heardRate = `((1 - ${isSet}) * ${powered} * (1 - v(${name}_heard)) - (1 - ${powered}) * v(${name}_heard)) / 1e-6`;
  const isBusy = `${isSet} * ${sheet.state(`${name}_heard`, 0, heardRate)}`;
  const [busy, idle] = ["busy", "idle"].map((state) => drawText(sheet, name, state, volts));
  // It fades far below any v_off, for the moment that the latch needs.
  const share = `${powered} * min(1, ${volts} / 0.5)`;
  const amps = sheet.current(name, node, 0, `${share} * (${isBusy} * ${busy} + (1 - ${isBusy}) * ${idle})`);
  sheet.terminals.set(name, { volts, amps, powered });
  let hasRun = false;
  let hasStopped = false;
  sheet.mode("load restarted", (read) => {
    const isOn = read(powered) > 0.5;
    hasRun ||= isOn;
    hasStopped ||= hasRun && !isOn;
    return hasStopped && isOn;
  });
}

function panel(sheet, name, part) {
  const node = nodeOf(sheet, name);
  const light = sheet.series(`${name}_light`, part.light);
  const amps = sheet.current(name, 0, node, `${panelText(part, `v(${node})`, light)} / 1000`);
  sheet.terminals.set(name, { volts: `v(${node})`, amps, floats: true });
  sheet.mode("panel draining", (read) => read(amps) < -SOME_AMPS);
}

function source(sheet, name, { vref, iref, power }) {
  const link = sheet.parts[power];
  const most = `${sheet.series(`${name}_iref`, iref)} / 1000`;
  if (link.kind === "power_bus") {
    sheet.current(name, 0, power, `${vref} * ${most} / max(v(${power}), 0.5)`);
    const amps = sheet.value(`${name}_amps`, most);
    sheet.terminals.set(name, { volts: sheet.value(`${name}_volts`, vref), amps });
  } else if (link.kind === "converter" || link.kind === "charger") {
    sheet.add(`V${name}_ref ${name}_out 0 ${vref}`);
    sheet.terminals.set(name, { volts: `v(${name})`, amps: sheet.ammeter(name, `${name}_out`, name), floats: true });
  } else {
    const amps = sheet.current(name, 0, name, clamp(`${SIEMENS} * (${vref} - v(${name}))`, 0, most));
    sheet.terminals.set(name, { volts: `v(${name})`, amps, floats: true });
  }
}

function passive(sheet, name, { kind, resistance, forward = 0.3 }, { from, to, isOn }) {
  const across = `(v(${from}) - v(${to}))`;
  const drive = kind === "diode" ? `max(0, ${across} - ${forward})` : across;
  const amps = sheet.current(name, from, to, `${isOn} * ${drive} / ${resistance || 1 / SIEMENS}`);
  if (kind === "diode") {
    sheet.mode("diode conducting", (read) => read(amps) > SOME_AMPS);
    sheet.mode("diode blocking", (read) => read(`v(${to})`) > read(`v(${from})`));
  } else sheet.mode(`${kind} carrying current back`, (read) => read(amps) < -SOME_AMPS);
}

function regulator(sheet, name, part, { from, to, isOn }) {
  const { type = "switching", topology = "buck_boost", dropout = 0 } = part;
  const [vin, vout, { vref }] = [`v(${from})`, `v(${to})`, sheet.parts[to]];
  const label = type === "linear" ? type : topology;
  const stepsUp = label.includes("boost");
  const limit = ampsOfLimit(part);
  const target = {
    linear: `min(${vref}, ${vin} - ${dropout})`,
    buck: `min(${vref}, ${vin})`,
    boost: `max(${vref}, ${vin})`,
    buck_boost: vref,
  }[label];
  const wanted = `${SIEMENS} * (${target} - ${vout})`;
  const amps = sheet.current(`${name}_out`, 0, to, `${isOn} * ${clamp(wanted, 0, limit)}`);
  const efficiency = efficiencyText(part, `${amps} * 1000`, vout, vin);
  // The floor takes away the low solution of a fixed power.
  const switched = `max(${vout}, 0) / (${efficiency} * max(${vin}, ${stepsUp ? 1 : 1e-3}))`;
  // Both changes of law are spread over 0.1 mV.
  const beyondVref = { buck: `${vref} - ${vin}`, boost: `${vin} - ${vref}` }[label];
  const belowLimit = clamp(`1 - (${wanted} - ${limit}) / ${SIEMENS * 1e-4}`, 0, 1);
  const isWire = beyondVref ? `${clamp(`(${beyondVref}) / 1e-4`, 0, 1)} * ${belowLimit}` : 0;
  const ratio = type === "linear" ? 1 : `(${switched} + ${isWire} * (1 - ${switched}))`;
  sheet.current(name, from, 0, `${amps} * ${ratio}`);

  const isLimited = (read) => read(amps) > 0.999 * limit;
  const isFree = (read) => read(amps) > SOME_AMPS && !isLimited(read);
  const isAtVref = (read) => Math.abs(read(vout) - vref) < 1e-3;
  sheet.mode(`${label} at its limit`, isLimited);
  sheet.mode(`${label} regulating`, (read) => isFree(read) && isAtVref(read));
  sheet.mode(type === "linear" ? "linear in dropout" : `${label} as a wire`, (read) => isFree(read) && !isAtVref(read));
  sheet.mode("converter blocking", (read) => label !== "boost" && read(vout) > vref + 0.01);
}

/** A charger, or a converter that serves a panel or source. */
function harvester(sheet, name, part, { from, to }) {
  const { type = "switching", dropout = 0, v_max, temperature_min = -Infinity, temperature_max = Infinity } = part;
  const [supplier, vin, bus, limit] = [sheet.parts[from], `v(${from})`, `v(${to})`, ampsOfLimit(part)];
  const isMild = (celsius) => Number(celsius >= temperature_min && celsius <= temperature_max);
  const mild = sheet.value(`${name}_mild`, sheet.ofTemperature(`${name}_t`, isMild));
  const allowed = `${mild} * ${v_max ? clamp(`${SIEMENS} * (${v_max} - ${bus})`, 0, limit) : limit}`;
  const ofPoint = (key) =>
    sheet.series(`${name}_${key}`, supplier.light, (light) => offeredPoint(supplier, light, part.mppt)[key]);
  const isPanel = supplier.kind === "panel";
  const iref = isPanel ? undefined : sheet.series(`${name}_iref`, supplier.iref);
  let amps;
  if (type === "linear") {
    const passed = `max(0, ${SIEMENS} * (${vin} - ${bus} - ${dropout}))`;
    amps = sheet.current(name, from, to, `min(${allowed}, ${isPanel ? passed : `min(${passed}, ${iref} / 1000)`})`);
  } else {
    const [volts, mA] = isPanel ? [ofPoint("volts"), ofPoint("mA")] : [supplier.vref, iref];
    const efficiency = efficiencyText(part, mA, volts, volts);
    const offer = `${efficiency} * ${volts} * ${mA} / 1000 / max(${bus}, 0.5)`;
    amps = sheet.current(name, 0, to, `min(${allowed}, ${offer})`);
    const taken = `${amps} * ${bus} / ${efficiency} / max(${vin}, 0.01)`;
    // Used in full, a panel is pulled down to the offered point. Otherwise it rises until it gives what is taken.
    const isUsedUp = clamp(`(${allowed} - ${offer}) * 1e7`, 0, 1);
    const pulled = `min(${taken} + 0.1 * ${isUsedUp}, max(0, ${SIEMENS} * (${vin} - ${volts})))`;
    sheet.current(`${name}_in`, from, 0, isPanel ? pulled : taken);
  }
  const label = `${type} ${part.kind}`;
  const isLimited = (read) => read(amps) > 0.999 * limit;
  const isHolding = (read) => read(amps) > SOME_AMPS && Math.abs(read(bus) - v_max) < 1e-4;
  sheet.mode(`${label} at its limit`, isLimited);
  sheet.mode(`${label} at v_max`, isHolding);
  sheet.mode("charger too hot or cold", (read) => read(mild) < 0.5);
  sheet.mode(
    `${label} using up its ${supplier.kind}${part.mppt ? " with mppt" : ""}`,
    (read) => read(amps) > SOME_AMPS && !isLimited(read) && !isHolding(read),
  );
}

/** Its terminals are on the side of its bus, and count in the direction in which it points. */
function link(sheet, name, part) {
  const { kind, power, quiescent = 0, shutdown = 0 } = part;
  const [served, { kind: servedKind }] = servedBy(sheet, name);
  const isInward = SUPPLIERS.includes(servedKind);
  const pin = `${name}_pin`;
  const [from, to] = isInward ? [served, pin] : [pin, served];
  const amps = isInward ? sheet.ammeter(pin, pin, power) : sheet.ammeter(pin, power, pin);
  const isOn = kind === "switch" || kind === "converter" ? sheet.isIn(name, "on") : 1;
  const own = `(${isOn} * ${quiescent / 1000} + (1 - ${isOn}) * ${shutdown / 1000})`;
  sheet.add(`B${name}_own ${pin} 0 I = ${own} * ${whileLive(`v(${pin})`)}`);
  sheet.node(served, isInward ? 3.7 : 0);
  const law = kind !== "converter" && kind !== "charger" ? passive : isInward ? harvester : regulator;
  law(sheet, name, part, { from, to, isOn });
  sheet.terminals.set(name, { volts: `v(${power})`, amps, isLink: true });
  if (isOn !== 1) sheet.mode(`${kind} off`, (read) => read(isOn) < 0.5);
}

const LAWS = { battery, supercap: capacitor, capacitor, core, sensor, panel, source };

export function sheetOf(design) {
  const sheet = new Sheet(design);
  sheet.node("main", 3.7);
  for (const [name, part] of Object.entries(design.parts))
    if (part.kind !== "power_bus") (isLink(part) ? link : LAWS[part.kind])(sheet, name, part);
  for (const [name, { volts, amps }] of sheet.terminals) {
    sheet.state(`${name}_coulombs`, 0, amps, 3e-4);
    sheet.state(`${name}_joules`, 0, `${volts} * ${amps}`, 3e-4);
  }
  return sheet;
}
