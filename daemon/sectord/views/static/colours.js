// Which colour each sector has. It keeps it while it is open, and no two that may touch have the same.

import { boundsOf } from "./geometry.js";
import { byName, extentOf } from "./sectors.js";

/** How many base.css has. A second dozen are the same in a darker shade. */
export const COLOURS = 12;
const ALL = Array.from({ length: 2 * COLOURS }, (_, number) => number);
const REACH_NM = 1;

export function colourOf(number = 0) {
  const colour = `var(--colour-${number % COLOURS})`;
  return { "--colour": number < COLOURS ? colour : `color-mix(in srgb, ${colour} 50%, var(--ground))` };
}

/** Give each sector its `colour`, and each window the `colours` of all names that have been open so far. */
export function paint(windows) {
  let [colours, open] = [new Map(), new Set()];
  for (const window of windows) {
    colours = new Map(colours);
    const painted = [];
    const mayShare = (one, other) => window.sectors.length > ALL.length && !mayTouch(one, other);
    for (const sector of window.sectors.toSorted((a, b) => open.has(b.name) - open.has(a.name) || byName(a, b))) {
      const wish = colours.get(sector.name) ?? wishOf(sector.name);
      const isFree = (colour) => painted.every((other) => other.colour !== colour || mayShare(sector, other));
      sector.colour = [wish, ...ALL].find(isFree) ?? wish;
      colours.set(sector.name, sector.colour);
      painted.push(sector);
    }
    window.colours = colours;
    open = new Set(window.sectors.map(({ name }) => name));
  }
}

/** It follows from the name alone, so that most sectors look the same on every day. */
export function wishOf(name) {
  const [, stem, digits] = name.match(/^(.*?)(\d{0,6})$/s);
  const offset = [...stem.replace(/^S$/, "")].reduce((sum, c) => (sum * 7 + c.codePointAt(0)) % 9973, 0);
  return (offset + Number(digits) + COLOURS - 1) % COLOURS;
}

function mayTouch(one, other) {
  const [[a, aLevels], [b, bLevels]] = [one, other].map((sector) => [boundsOf(sector.volumes), extentOf(sector)]);
  const isNear = [0, 1].every((axis) => a[axis] <= b[axis + 2] + REACH_NM && b[axis] <= a[axis + 2] + REACH_NM);
  return isNear && aLevels.lower <= bLevels.upper && bLevels.lower <= aLevels.upper;
}
