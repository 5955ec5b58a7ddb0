// From values to pixels, and the round values at which to label an axis.

import { DAY, HOUR, MINUTE, clock, date } from "./format.js";

const TIME_STEPS = [5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY];

export function linear([low, high], [first, last]) {
  const scale = (value) => first + ((value - low) / (high - low || 1)) * (last - first);
  scale.invert = (pixel) => low + ((pixel - first) / (last - first)) * (high - low);
  return scale;
}

/** The least of 1, 2, 5, 10, 20 … that is at least `rough`. */
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough || 1));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
}

export function multiples([low, high], step) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step + 0);
}

export const ticks = ([low, high], most) => multiples([low, high], roundStep((high - low) / most));

export function timeTicks([start, end], most) {
  const rough = (end - start) / most;
  return multiples([start, end], TIME_STEPS.find((step) => step >= rough) ?? Math.ceil(rough / DAY) * DAY);
}

export const timeLabel = (moment) => (moment % DAY ? clock(moment) : date(moment).slice(5));

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** The first of the items for which `measure` is highest. */
export function greatest(items, measure) {
  const values = items.map(measure);
  return items[values.indexOf(Math.max(...values))];
}
