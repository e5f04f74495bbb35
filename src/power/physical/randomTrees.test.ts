// Another sample: SEED=1000 TREES=200 npx vitest run randomTrees
import { describe, expect, test } from "vitest";
import { compareWithNgspice } from "../../testing/spice/compare";
import { hasNgspice } from "../../testing/spice/ngspice";
import { randomTree } from "../../testing/spice/randomTree";

/** A short sample that has every mode. */
const FIRST_SEED = Number(process.env.SEED ?? 80);
const TREES = Number(process.env.TREES ?? 24);
const MOST_FURTHER_TREES = 200;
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

  function expectAgreement(seed) {
    if (!results.has(seed)) results.set(seed, compareWithNgspice(randomTree(seed)));
    const { summary, differences } = results.get(seed);
    expect([summary.end.reason, summary.outages], `seed ${seed}`).toEqual(["duration", 0]);
    expect(differences.length, `seed ${seed}`).toBeGreaterThan(20);
    expect(
      differences.filter(({ share }) => share > TOLERANCE),
      `seed ${seed}`,
    ).toEqual([]);
  }

  test.for(seeds)("agree with ngspice on voltages, charges and energies within a thousandth: seed %d", expectAgreement);

  test("have every kind and every key of the laws among them", () => {
    const text = JSON.stringify(seeds.map((seed) => randomTree(seed).parts));
    const wanted = [...KINDS.map((kind) => `"kind":"${kind}"`), ...KEYS.map((key) => `"${key}":`)];
    expect(wanted.filter((each) => !text.includes(each))).toEqual([]);
  });

  test("are in every mode for some time, as ngspice sees them", { timeout: 600_000 }, async ({ annotate }) => {
    const missing = () => MODES.filter((mode) => ![...results.values()].some(({ modes }) => modes.includes(mode)));
    // Another seed may need further trees for the rarest modes.
    for (let count = 0; missing().length > 0 && count < MOST_FURTHER_TREES; count++)
      expectAgreement(FIRST_SEED + TREES + count);
    const largest = Math.max(...[...results.values()].map(({ differences }) => differences[0].share));
    await annotate(`Largest relative difference in ${results.size} trees: ${largest.toExponential(1)}`);
    expect(missing()).toEqual([]);
  });
});
