/** Maps values onto a range of pixels. */
export interface Scale {
  ticks: number[];
  toPixel(value: number): number;
  toValue(pixel: number): number;
  /** The value with no more digits than one pixel is worth. */
  round(value: number): number;
}

function linearTicks(low: number, high: number): number[] {
  const rough = (high - low || Math.abs(high) || 1) / 4;
  const step = [1, 2, 5, 10].map((each) => each * 10 ** Math.floor(Math.log10(rough))).find((each) => each >= rough)!;
  const first = Math.floor(low / step + 1e-9) - (low === high ? 1 : 0);
  const count = Math.ceil(high / step - 1e-9) + (low === high ? 1 : 0) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

function decadeTicks(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low) + 1e-9);
  const decades = Math.max(1, Math.ceil(Math.log10(high) - 1e-9) - first);
  const stride = Math.ceil(decades / 5);
  return Array.from({ length: Math.ceil(decades / stride) + 1 }, (_, index) => Number(`1e${first + index * stride}`));
}

/** From a round value below the least of `values` to one above the greatest. */
export function scaleOf(values: number[], isLog: boolean, fromPixel: number, toPixel: number): Scale {
  const usable = isLog ? values.filter((value) => value > 0) : values;
  const [least, greatest] = [Math.min, Math.max].map((pick) => usable.reduce((a, b) => pick(a, b), usable[0] ?? 1));
  const ticks = (isLog ? decadeTicks : linearTicks)(least!, greatest!);
  const warp = (value: number): number => (isLog ? Math.log10(Math.max(value, ticks[0]!)) : value);
  const low = warp(ticks[0]!);
  const perPixel = (warp(ticks.at(-1)!) - low) / (toPixel - fromPixel);
  const grain = 10 ** Math.floor(Math.log10(Math.abs(perPixel)));
  return {
    ticks,
    toPixel: (value) => fromPixel + (warp(value) - low) / perPixel,
    toValue: (pixel) => (isLog ? 10 ** (low + (pixel - fromPixel) * perPixel) : low + (pixel - fromPixel) * perPixel),
    round: (value) => Number(isLog ? value.toPrecision(3) : (Math.round(value / grain) * grain).toPrecision(12)),
  };
}
