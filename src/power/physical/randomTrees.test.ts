// Another sample: SEED=1000 TREES=200 npx vitest run randomTrees
import { describe, expect, test } from "vitest";
import { compareWithNgspice } from "../../testing/spice/compare";
import { hasNgspice } from "../../testing/spice/ngspice";
import { randomTree } from "../../testing/spice/randomTree";

const FIRST_SEED = Number(process.env.SEED ?? 1);
const TREES = Number(process.env.TREES ?? 30);
const TOLERANCE = 1e-3;

const KINDS = "battery supercap capacitor panel source core sensor converter charger diode switch resistor".split(" ");
const KEYS = `rc series parallel rechargeable resistance_factor capacity_factor self_discharge_factor esr leakage
  current_factor lut efficiency_curves curve voc scale mppt shutdown`.split(/\s+/);
/** As the netlist names them. */
const MODES = [
  "linear regulating",
  "linear in dropout",
  "linear at its limit",
  ...["buck", "boost", "buck_boost"].flatMap((topology) => [`${topology} regulating`, `${topology} at its limit`]),
  "buck as a wire",
  "boost as a wire",
  "converter blocking",
  "converter off",
  "switch off",
  "switch carrying current back",
  "resistor carrying current back",
  "diode conducting",
  "diode blocking",
  ...["linear", "switching"].flatMap((type) =>
    ["at its limit", "at v_max", "using up its panel", "using up its source"].map((mode) => `${type} charger ${mode}`),
  ),
  "switching charger using up its panel with mppt",
  "charger too hot or cold",
  "panel draining",
  "battery charging",
  "primary cell refusing charge",
  "load restarted",
];

describe.skipIf(!hasNgspice)("random power trees", () => {
  const seeds = Array.from({ length: TREES }, (_, index) => FIRST_SEED + index);
  const results = new Map();
  const resultOf = (seed) => results.get(seed) ?? results.set(seed, compareWithNgspice(randomTree(seed))).get(seed);

  test.for(seeds)("agree with ngspice on voltages, charges and energies within 0.1 %%: seed %d", (seed) => {
    const { summary, differences } = resultOf(seed);
    expect([summary.end.reason, summary.outages]).toEqual(["duration", 0]);
    expect(differences.length).toBeGreaterThan(20);
    expect(differences.filter(({ share }) => share > TOLERANCE)).toEqual([]);
  });

  test("have every kind and every key of the laws among them", () => {
    const text = JSON.stringify(seeds.map((seed) => randomTree(seed).parts));
    const wanted = [...KINDS.map((kind) => `"kind":"${kind}"`), ...KEYS.map((key) => `"${key}":`)];
    expect(wanted.filter((each) => !text.includes(each))).toEqual([]);
  });

  test("are in every mode for some time, as ngspice sees them", async ({ annotate }) => {
    const largest = Math.max(...seeds.map((seed) => resultOf(seed).differences[0].share));
    await annotate(`Largest relative difference: ${largest.toExponential(1)}`);
    const seen = new Set(seeds.flatMap((seed) => resultOf(seed).modes));
    expect(MODES.filter((mode) => !seen.has(mode))).toEqual([]);
  });
});
