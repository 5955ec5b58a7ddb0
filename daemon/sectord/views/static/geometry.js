// Plane geometry on points of [east, north] in nautical miles, with a flight level where there is one.

/** The `d` of an SVG path through some lines, whose points `place` turns into pixels. */
export const pathOf = (lines, place, close = "") =>
  lines
    .map((line) => `M${line.map((point) => place(point).map((v) => v.toFixed(1))).join("L")}${close}`)
    .join("");

export const outlineOf = ({ rings }, place) => pathOf(rings, place, "Z");

export const edgesOf = (line) => line.slice(1).map((point, i) => [line[i], point]);

const between = (a, b, share) => a.map((value, axis) => value + share * (b[axis] - value));

/** The stretches of a track that lie within a band of levels. */
export function withinBand(points, { lower, upper }) {
  return edgesOf(points).flatMap(([a, b]) => {
    if (a[2] === b[2]) return lower <= a[2] && a[2] < upper ? [[a, b]] : [];
    const shares = [lower, upper].map((level) => (level - a[2]) / (b[2] - a[2]));
    const [first, last] = [Math.max(0, Math.min(...shares)), Math.min(1, Math.max(...shares))];
    return first < last ? [[between(a, b, first), between(a, b, last)]] : [];
  });
}

/** The intervals, from west to east, in which a line at `north` runs through a volume. */
export function crossings({ rings }, north) {
  const east = rings
    .flatMap(edgesOf)
    .filter(([a, b]) => a[1] <= north !== b[1] <= north)
    .map(([a, b]) => between(a, b, (north - a[1]) / (b[1] - a[1]))[0])
    .sort((a, b) => a - b);
  return east.flatMap((value, i) => (i % 2 ? [[east[i - 1], value]] : []));
}

export const holds = (volume, [east, north]) =>
  crossings(volume, north).some(([first, last]) => first <= east && east <= last);

/** West, south, east and north of some volumes. */
export function boundsOf(volumes) {
  const corners = volumes.flatMap(({ rings }) => rings[0]);
  const [east, north] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  return [Math.min(...east), Math.min(...north), Math.max(...east), Math.max(...north)];
}
