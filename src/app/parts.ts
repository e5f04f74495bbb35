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
import { kindOf, type Design } from "../design/document";
import { formatAddress, formatSetting } from "../design/format";
import type { PartKind, PartSpec } from "../design/schema/parts";
import { isSupplier, servedParts } from "../design/wiring";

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
    case undefined:
      return "incomplete";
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

/** Translucent, for text to stand on. Resting states are grey, so that activity stands out. */
export function stateColours(states: readonly string[]): string[] {
  let count = 0;
  return states.map((state) =>
    /^(off|idle|sleep)$/.test(state) ? `${NEUTRAL}${state === "off" ? "10" : "30"}` : `${nthColour(2 + count++)}99`,
  );
}
