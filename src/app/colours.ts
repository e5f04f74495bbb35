/** After Okabe and Ito's palette for colour-blind readers, adjusted to read on both themes. */
const COLOURS = ["#00a07a", "#e08a00", "#3b82d6", "#cc6fa6", "#d5550f", "#3fb4d9", "#8a6fd1", "#9a9420"];

export const NEUTRAL = "#7d8896";
export const NEUTRALS = [NEUTRAL];
export const GREENS = ["#00a07a", "#62ad2f", "#2f7d4f"];
export const AMBERS = ["#e08a00", "#c9a800", "#a8681a"];
export const TEALS = ["#1596a8", "#52bfc4", "#2a7387"];
/** The first is the main bus's. The others tell rails apart in a plot of their voltages. */
export const RAIL_COLOURS = [NEUTRAL, "#a47c62", "#7f7fb8", "#6f9a9a"];
/** No green or amber, which mean batteries and harvesters. */
export const LOAD_COLOURS = ["#3b82d6", "#cc6fa6", "#d5550f", "#8a6fd1", "#3fb4d9", "#c2415b", "#5f6be0", "#9a9420"];

/** The colour of the `index`th of several things. */
export function nthColour(index: number, colours: readonly string[] = COLOURS): string {
  return colours[index % colours.length]!;
}
