import { expect, it } from "vitest";
import { openDesign } from "../designFile";

const file = {
  resolution: "SC_SEC",
  bus: { vref: 3 },
  core: { vref: 1.2, iss: "gvsoc", converter: { efficiency: 80 } },
  peripherals: {
    sensors: { probe: { vref: 3, power: true, register_memory: 8, states: { read: { current: 1, delay: "7" } } } },
    harvesters: {
      cell: { harvester_type: "battery", capacity: 40, self_discharge: 2 },
      panel: { harvester_type: "source", vref: 2, iref: { input_file: "sun.txt" } },
    },
  },
};
const open = (json) => openDesign(Buffer.from(JSON.stringify(json)), "node.json");

it("maps each MESSY section to its part", () => {
  const { parts, simulation } = open(file).design;
  expect(Object.keys(parts)).toEqual([
    "power_bus",
    "functional_bus",
    "core_converter",
    "core",
    "probe",
    "cell",
    "panel",
  ]);
  expect(simulation).toEqual({ duration: "1000000 s", resolution: "1 s" });
  expect(parts).toMatchObject({
    core: { power: "core_converter", workload: { period: "5 min" }, messy: { iss: "gvsoc" } },
    probe: { power: "power_bus", states: { read: { delay: "7" } }, messy: { power: true } },
    cell: { ocv: "messy", resistance: "messy", messy: { self_discharge: 2 } },
    panel: { iref: { period: "1 s" } },
  });
});

it("notes what it assumed", () => {
  expect(open(file).notes.map(({ path }) => path.at(-1))).toEqual(["states", "workload", "self_discharge"]);
});

it("refuses an unknown resolution", () => expect(() => open({ ...file, resolution: "SC_SECS" })).toThrow(/"SC_SEC"/));
