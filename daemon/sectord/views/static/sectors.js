// What the views need to know of a window's sectors.

/** How many base.css has. The second dozen of sectors gets them in a darker shade. */
export const COLOURS = 12;

/** A sector's colour follows from its name alone, so it is the same in every window and on every screen. */
export function colourOf(name) {
  const [, stem, digits] = name.match(/^(.*?)(\d{0,6})$/s);
  const offset = [...stem.replace(/^S$/, "")].reduce((sum, c) => (sum * 7 + c.codePointAt(0)) % 9973, 0);
  const number = (offset + Number(digits) + 2 * COLOURS - 1) % (2 * COLOURS);
  const colour = `var(--colour-${number % COLOURS})`;
  return { "--colour": number < COLOURS ? colour : `color-mix(in srgb, ${colour} 50%, var(--ground))` };
}

export const byName = (a, b) => a.name.localeCompare(b.name, "en", { numeric: true });

export const spans = ({ lower, upper }, level) => lower <= level && level < upper;

export const overlap = (one, other) => one.start < other.end && other.start < one.end;

/** Every volume of a window, each with its sector. */
export const volumesOf = (window) =>
  window.sectors.flatMap((sector) => sector.volumes.map((volume) => ({ ...volume, sector })));

export const extentOf = ({ volumes }) => ({
  lower: Math.min(...volumes.map((volume) => volume.lower)),
  upper: Math.max(...volumes.map((volume) => volume.upper)),
});

/** The bands of levels within which the map stays the same, from the lowest up. */
export function bandsOf(window) {
  const levels = [...new Set(volumesOf(window).flatMap(({ lower, upper }) => [lower, upper]))];
  return levels
    .sort((a, b) => a - b)
    .slice(1)
    .map((upper, i) => ({ lower: levels[i], upper }));
}

/** The share of its limit that a sector uses. */
export const useOf = ({ score }) => score.use;
export const isOverLimit = ({ score }) => Boolean(score?.isOverloaded || score?.isCrowded);

/** The sectors of a window whose shapes are outside the repertoire. */
export const newIn = ({ sectors }) => sectors.filter(({ isNew }) => isNew).sort(byName);
export const opensNewShape = (window) =>
  newIn(window).some(({ name }) => window.changes.some(({ giver, taker }) => name === giver || name === taker));

/** How many sectors the traffic would fill to capacity. */
export const demandOf = ({ score }) => score?.demand ?? 0;

export const VIOLATIONS = {
  reentry: "Re-entry",
  short_visit: "Short visit",
  near_boundary: "Near boundary",
};
