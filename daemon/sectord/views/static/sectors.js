// What the views need to know of a window's sectors.

const COLOURS = 12;

/** A sector's colour follows from its name alone, so it is the same in every window and on every screen. */
export function colourOf(name) {
  const [, stem, digits] = name.match(/^(.*?)(\d{0,6})$/s);
  const offset = [...stem.replace(/^S$/, "")].reduce((sum, c) => (sum * 7 + c.codePointAt(0)) % 9973, 0);
  return { "--colour": `var(--colour-${(offset + Number(digits) + COLOURS - 1) % COLOURS})` };
}

export const byName = (a, b) => a.name.localeCompare(b.name, "en", { numeric: true });

export const spans = ({ lower, upper }, level) => lower <= level && level < upper;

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

export const isOverloaded = ({ score }, limits) => Boolean(score) && score.load > limits.load;
export const isCrowded = ({ score }, limits) => Boolean(score) && score.occupancy > limits.occupancy;
export const isOverLimit = (sector, limits) => isOverloaded(sector, limits) || isCrowded(sector, limits);

export const loadOf = ({ sectors }) => sectors.reduce((sum, { score }) => sum + (score?.load ?? 0), 0);

/** A window's whole workload, as the number of sectors that it would fill to capacity. */
export const demandOf = (window, limits) => loadOf(window) / limits.load;

export const VIOLATIONS = {
  reentry: "Re-entry",
  short_visit: "Short visit",
  near_boundary: "Conflict near a boundary",
};
