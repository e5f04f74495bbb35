import { readFileSync } from "node:fs";
import { SOLAR_NODE } from "../src/app/examples";
import type { Design } from "../src/design/document";
import { YEAR_SECONDS } from "../src/design/quantity";
import { SeriesLoader } from "../src/formats/tables/seriesLoader";
import { prepare } from "../src/simulation/prepare";
import { defaultSignals } from "../src/simulation/probes";
import { progressOf, startRecorded } from "../src/worker/progress";
import { runDesign, runToDuration, type Measured } from "./command";
import { changed, coinCell, pulses, sharedFile, solarYear } from "./designs";
import type { Figure } from "./figure";

const WEATHER_FILES = ["pvgis_tmy_2005_2023.csv", "epw_pvgis.epw", "tmy3_sand_point.csv"];
const FIXED_STEPS = 20e6;

const withinASecond = (name: string, { seconds }: Measured): Figure => ({ name, value: seconds, unit: "s", atMost: 1 });

/** MESSY's own example under both models, with a battery that lasts. */
export function measureModels(): Figure[] {
  const file = sharedFile("messy/pulp_open.json", "both models on MESSY's example");
  if (!file) return [];
  const run = (...flags: string[]): Measured =>
    runToDuration(file, { flags: ["--set", "parts.battery.capacity=10000", ...flags] });
  const year = run("--duration", "1 y");
  const fixed = run("--model", "messy", "--duration", `${FIXED_STEPS} ms`);
  const ratio = YEAR_SECONDS / year.seconds / (fixed.summary.end.time_s / fixed.seconds);
  return [
    withinASecond("A year of pulp_open.json", year),
    { name: "Steps of the messy model", value: FIXED_STEPS / fixed.seconds / 1e6, unit: "million/s", atLeast: 5 },
    { name: "Simulated time a second, physical against fixed step", value: ratio, unit: "times" },
  ];
}

export function measurePeriodic(): Figure[] {
  const inWeather = (name: string): Figure[] => {
    const figure = `A solar year at 30 s, ${name}`;
    const file = sharedFile(`files/weather/${name}`, figure);
    if (!file) return [];
    return [
      withinASecond(figure, runToDuration(solarYear({ input_file: name }), { files: { [name]: readFileSync(file) } })),
    ];
  };
  const daylight = solarYear({ daylight: { latitude: 45 } });
  const filling = changed(daylight, {
    "parts.cell.capacity": "100 mAh",
    "parts.panel.iref.lut.current_values": [2, 40],
  });
  return [
    { name: "Start-up, with a run of one period", value: runDesign(coinCell(pulses("1 s"), "1 s")).seconds, unit: "s" },
    withinASecond("A beacon's 25 million periods", runDesign(coinCell(pulses("1 s")))),
    withinASecond("A solar year at 30 s, built-in daylight", runToDuration(daylight)),
    withinASecond("The same with a cell that fills up daily", runToDuration(filling)),
    ...WEATHER_FILES.flatMap(inWeather),
  ];
}

/** What the app's worker does after an edit, from the design to the plots' data. The median, in this process. */
function recordedMs(design: Design, tries: number): number {
  const loader = new SeriesLoader();
  const times = Array.from({ length: tries }, () => {
    const started = performance.now();
    const plan = prepare(design, loader).plan!;
    const signals = [...defaultSignals(plan.specs), "mcu.state", "climate.state", "radio.state"];
    const { simulation, recorder } = startRecorded(plan, signals);
    while (!simulation.end) simulation.advance(1000);
    progressOf(simulation, recorder);
    return performance.now() - started;
  });
  return times.sort((a, b) => a - b)[tries >> 1]!;
}

export function measureRecording(): Figure[] {
  const year = changed(SOLAR_NODE, { "simulation.duration": "1 y", "parts.cell.capacity": "2 Ah" });
  return [
    { name: "The app's example, recorded", value: recordedMs(SOLAR_NODE, 21), unit: "ms" },
    { name: "A year of it, recorded", value: recordedMs(year, 3), unit: "ms" },
  ];
}
