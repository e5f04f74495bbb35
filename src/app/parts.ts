import {
  ArrowLeftRight,
  BatteryMedium,
  Cable,
  CircleHelp,
  Cpu,
  Network,
  Radio,
  Sun,
  type LucideIcon,
} from "lucide-react";
import { formatAddress, formatSetting } from "../design/format";
import type { PartKind, PartSpec } from "../design/schema/parts";

const ICONS: Record<PartKind, LucideIcon> = {
  core: Cpu,
  sensor: Radio,
  battery: BatteryMedium,
  source: Sun,
  converter: ArrowLeftRight,
  power_bus: Cable,
  functional_bus: Network,
};

export function iconOf(kind: PartKind | undefined): LucideIcon {
  return kind ? ICONS[kind] : CircleHelp;
}

/** After Okabe and Ito's palette for colour-blind readers, adjusted to read on both themes. */
const COLOURS = ["#00a07a", "#e08a00", "#3b82d6", "#cc6fa6", "#d5550f", "#3fb4d9", "#8a6fd1", "#9a9420"];
const NEUTRAL = "#7d8896";

/** One colour for a part in every view. Buses and converters stay neutral. */
export function colourOf(parts: Record<string, { kind?: unknown }>, name: string): string {
  const coloured = Object.keys(parts).filter((each) =>
    /^(core|sensor|battery|source)$/.test(String(parts[each]!.kind)),
  );
  return COLOURS[coloured.indexOf(name) % COLOURS.length] ?? NEUTRAL;
}

export function keyFigure(spec: PartSpec): string {
  switch (spec.kind) {
    case "core":
      return formatSetting(spec.frequency, "frequency");
    case "sensor":
      if (spec.profile) return "measured";
      return `up to ${formatSetting(Math.max(0, ...Object.values(spec.states).map((state) => state.current)), "current")}`;
    case "battery":
      return formatSetting(spec.capacity, "charge");
    case "source":
      return typeof spec.iref === "number" ? formatSetting(spec.iref, "current") : "from a series";
    case "converter":
      return spec.type === "linear"
        ? "linear"
        : spec.lut
          ? "η curve"
          : `η ${formatSetting(spec.efficiency, "percent")}`;
    case "power_bus":
      return spec.vref === undefined ? "unregulated" : formatSetting(spec.vref, "voltage");
    case "functional_bus":
      return formatAddress(spec.base);
  }
}
