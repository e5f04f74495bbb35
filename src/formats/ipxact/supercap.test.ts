import { expect, test } from "vitest";
import { bus, cell, core, load, supercap } from "../../testing/parts";
import { designOf } from "../../testing/simulate";
import { exportDesign } from "../exportDesign";
import { openFiles } from "../openFiles";

const loads = { mcu: core({ steps: [{ run: 1 }] }, { vref: 3 }), fram: load(1, { vref: 3, nonvolatile: true }) };
const design = designOf({ main: bus(3), cap: supercap({ leakage: "2 uA" }), ...loads });

test.each(["messy", "ipxact-messy"])("the %s export refuses a supercapacitor by name", (target) => {
  expect(() => exportDesign(design, target)).toThrow(/MESSY has no part of the kind "supercap", which "cap" is/);
});

test.each(["messy", "ipxact-messy"])("the %s export tells that it loses `nonvolatile`", (target) => {
  const { losses } = exportDesign(designOf({ main: bus(3), cell: cell(), ...loads }), target);
  expect(losses.map(({ path }) => path.join("."))).toContain("parts.fram.nonvolatile");
});

test("the IP-XACT export carries a supercapacitor and non-volatile registers there and back", () => {
  const { designs } = openFiles(exportDesign(design, "ipxact").files);
  expect(designs.map((found) => found.design)).toEqual([design]);
});
