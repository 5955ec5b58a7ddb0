// What the views need to know of a window's sectors.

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

/** Those that are over a limit come first, the worst on top, and the others by name. */
export const overFirst = (a, b) =>
  isOverLimit(b) - isOverLimit(a) || (isOverLimit(a) && useOf(b) - useOf(a)) || byName(a, b);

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
