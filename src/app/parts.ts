import {
  ArrowLeftRight,
  BatteryMedium,
  Cable,
  CircleHelp,
  Cpu,
  Cylinder,
  Network,
  Radio,
  Sun,
  type LucideIcon,
} from "lucide-react";
import { kindOf, type Design } from "../design/document";
import { formatAddress, formatSetting } from "../design/format";
import type { PartKind, PartSpec } from "../design/kinds";
import { statesOf } from "../design/states";
import { isSupplier } from "../design/kinds";
import { servedParts } from "../design/wiring";

const ICONS: Partial<Record<PartKind, LucideIcon>> = {
  core: Cpu,
  sensor: Radio,
  battery: BatteryMedium,
  supercap: Cylinder,
  source: Sun,
  converter: ArrowLeftRight,
  power_bus: Cable,
  functional_bus: Network,
};

export function iconOf(kind: PartKind | undefined): LucideIcon {
  return (kind && ICONS[kind]) ?? CircleHelp;
}

/** After Okabe and Ito's palette for colour-blind readers, adjusted to read on both themes. */
const COLOURS = ["#00a07a", "#e08a00", "#3b82d6", "#cc6fa6", "#d5550f", "#3fb4d9", "#8a6fd1", "#9a9420"];
export const NEUTRAL = "#7d8896";

/** The colour of the `index`th of several things. */
export function nthColour(index: number): string {
  return COLOURS[index % COLOURS.length]!;
}

interface Look {
  /** The same in every view. Buses and converters stay neutral. */
  colour: string;
  /** Whether it lies on the side from which energy comes. */
  feedsBus: boolean;
}

/** Worked out once for each version of the parts, since every card asks after every edit. */
const looks = new WeakMap<object, Map<string, Look>>();

export function lookOf(design: Design, name: string): Look {
  if (!looks.has(design.parts)) {
    const served = servedParts(design);
    let count = 0;
    const entries = Object.keys(design.parts).map((each): [string, Look] => {
      const kind = kindOf(design, each);
      const isNeutral = !kind || kind === "converter" || kind.endsWith("_bus");
      const feedsBus = isSupplier(kind === "converter" ? kindOf(design, served.get(each)?.[0]) : kind);
      return [each, { colour: isNeutral ? NEUTRAL : nthColour(count++), feedsBus }];
    });
    looks.set(design.parts, new Map(entries));
  }
  return looks.get(design.parts)!.get(name) ?? { colour: NEUTRAL, feedsBus: false };
}

export function keyFigure(spec: PartSpec | undefined): string {
  switch (spec?.kind) {
    default:
      return "incomplete";
    case "core":
      return `${formatSetting(spec.frequency, "frequency")}${spec.workload?.type === "elf" ? ", RISC-V" : spec.workload?.type === "script" ? ", script" : ""}`;
    case "sensor":
      if (spec.profile) return "measured";
      return `up to ${formatSetting(Math.max(0, ...Object.values(spec.states).map((state) => state.current ?? 0)), "current")}`;
    case "battery":
      return formatSetting(spec.capacity, "charge");
    case "supercap":
      return formatSetting(spec.capacitance, "capacitance");
    case "source":
      return typeof spec.iref === "number"
        ? formatSetting(spec.iref, "current")
        : spec.iref.daylight
          ? "daylight"
          : spec.iref.office_light
            ? "office light"
            : "from a file";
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

/** Shades of a part's colour, light enough for text to stand on: the more current a state draws, the stronger. */
export function stateColours(colour: string, spec: PartSpec | undefined): string[] {
  const currents =
    spec?.kind === "core" || spec?.kind === "sensor" ? statesOf(spec).map((state) => state.currentMa) : [];
  // States at under a hundredth of the greatest current are the resting ones, and stay faint.
  const levels = [...new Set(currents)]
    .filter((current) => current > Math.max(...currents) / 100)
    .sort((a, b) => a - b);
  return currents.map((current) => {
    const rank = levels.indexOf(current);
    const opacity = rank >= 0 ? 0.2 + (0.55 * (rank + 1)) / levels.length : current > 0 ? 0.12 : 0.04;
    return (
      colour +
      Math.round(255 * opacity)
        .toString(16)
        .padStart(2, "0")
    );
  });
}
