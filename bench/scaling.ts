import { devNull } from "node:os";
import { runToDuration, type Measured } from "./command";
import { changed, coinCell, loggedCurrent, manyParts, pulses } from "./designs";
import type { Figure } from "./figure";

/** "About ten": the event queue's logarithm and the processor's caches add a little. */
const MOST_GROWTH = 12;
const MOST_MEGABYTES = 300;
const LOG_ROWS = 5e6;

function tenfold(what: string, small: Measured, large: Measured): Figure {
  return { name: `Ten times the ${what}`, value: large.seconds / small.seconds, unit: "times", atMost: MOST_GROWTH };
}

function memory(name: string, { megabytes }: Measured): Figure {
  return { name: `Memory, ${name}`, value: megabytes, unit: "MB", atMost: MOST_MEGABYTES };
}

function runLog(rows: number): Measured {
  const { design, files } = loggedCurrent(rows);
  return runToDuration(design, { files, tries: 2 });
}

/** The two periods have no common multiple within the run, so every event is simulated. */
function runUnskipped(days: number): Measured {
  const design = coinCell(pulses("1 s"), `${days} d`);
  const other = { ...design.parts.mcu, workload: pulses("1.2345678 s") };
  return runToDuration(changed(design, { "parts.other": other }), { tries: 2 });
}

export function measureScaling(): Figure[] {
  const [fewEvents, manyEvents] = [runUnskipped(5), runUnskipped(50)];
  const [shortLog, longLog] = [runLog(LOG_ROWS / 10), runLog(LOG_ROWS)];
  const [fewParts, mostParts] = [runToDuration(manyParts(500)), runToDuration(manyParts(5000))];
  const traced = (duration: string): Measured =>
    runToDuration(coinCell(pulses("1 s"), duration), { flags: ["--trace", devNull], tries: 1 });
  const eventRate = manyEvents.summary.events / manyEvents.seconds / 1e6;
  return [
    { name: "Events that cannot be skipped", value: eventRate, unit: "million/s" },
    tenfold("events", fewEvents, manyEvents),
    tenfold("samples", shortLog, longLog),
    tenfold("parts, 500 to 5000", fewParts, mostParts),
    { name: "A log of 5 million rows, read and run", value: longLog.seconds, unit: "s" },
    memory("5 days of events", fewEvents),
    memory("50 days of events", manyEvents),
    memory("5000 parts", mostParts),
    memory("a trace of 0.5 million rows", traced("3 d")),
    memory("a trace of 5 million rows", traced("30 d")),
  ];
}
