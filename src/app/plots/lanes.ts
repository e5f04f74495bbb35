import type { Dimension } from "../../design/quantity";
import type { Specs } from "../../design/specs";
import { isSupplier } from "../../design/wiring";
import { splitSignal } from "../../simulation/probes";
import type { Channel } from "../../simulation/recorder";

/** One of the stacked plots. */
export interface Lane {
  title: string;
  dimension: Dimension;
  isLog: boolean;
  channels: Channel[];
}

export function lanesOf(channels: Channel[], specs: Specs): Lane[] {
  const pick = (wanted: string, suppliers?: boolean): Channel[] =>
    channels.filter(({ signal }) => {
      const [part, measure] = splitSignal(signal);
      return measure === wanted && (suppliers === undefined || isSupplier(specs.get(part)?.kind) === suppliers);
    });
  const lanes: Lane[] = [
    { title: "Load current", dimension: "current", isLog: true, channels: pick("current", false) },
    { title: "Supply current", dimension: "current", isLog: false, channels: pick("current", true) },
    { title: "Voltage", dimension: "voltage", isLog: false, channels: pick("voltage", true) },
    { title: "State of charge", dimension: "percent", isLog: false, channels: pick("soc") },
  ];
  // With no battery, the main bus has the only voltage to show.
  if (lanes[2]!.channels.length === 0) lanes[2]!.channels = pick("voltage");
  return lanes.filter((lane) => lane.channels.length > 0);
}
