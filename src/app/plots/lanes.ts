import type { Dimension } from "../../design/quantity";
import type { PartKind } from "../../design/schema/parts";
import type { Specs } from "../../design/specs";
import { splitSignal, type Measure } from "../../simulation/probes";
import type { Channel } from "../../simulation/recorder";

/** One of the stacked plots. */
export interface Lane {
  title: string;
  dimension: Dimension;
  isLog: boolean;
  channels: Channel[];
}

export function lanesOf(channels: Channel[], specs: Specs): Lane[] {
  const pick = (wanted: Measure, ...kinds: PartKind[]): Channel[] =>
    channels.filter(({ signal }) => {
      const [part, measure] = splitSignal(signal);
      return measure === wanted && kinds.includes(specs.get(part)!.kind);
    });
  const batteryVolts = pick("voltage", "battery");
  const lanes: Lane[] = [
    { title: "Load current", dimension: "current", isLog: true, channels: pick("current", "core", "sensor") },
    { title: "Source current", dimension: "current", isLog: false, channels: pick("current", "source") },
    { title: "Battery current", dimension: "current", isLog: false, channels: pick("current", "battery") },
    {
      title: "Voltage",
      dimension: "voltage",
      isLog: false,
      channels: batteryVolts.length > 0 ? batteryVolts : pick("voltage", "power_bus"),
    },
    { title: "State of charge", dimension: "percent", isLog: false, channels: pick("soc", "battery") },
  ];
  return lanes.filter((lane) => lane.channels.length > 0);
}
