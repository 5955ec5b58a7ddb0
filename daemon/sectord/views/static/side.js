// The airspace from the south, cut along the dashed line of the map.

import { canvas, classes, svg } from "./dom.js";
import { level, shorten } from "./format.js";
import { crossings } from "./geometry.js";
import { drawVolume } from "./map.js";
import { linear } from "./scales.js";
import { volumesOf } from "./sectors.js";

const MARGIN = { left: 44, right: 6, y: 6 };
const LINE_HEIGHT = 11;

export function createSide(view) {
  return canvas(
    { class: "side", role: "img", "aria-label": "The sectors from the side" },
    (width, height) => {
      const { cut } = view;
      const cuts = volumesOf(view.window).flatMap((volume) =>
        crossings(volume, cut).map((ends) => ({ volume, ends })),
      );
      const east = cuts.flatMap(({ ends }) => ends);
      const x = linear([Math.min(...east), Math.max(...east)], [MARGIN.left, width - MARGIN.right]);
      const y = heights(view.bands, height);
      const pieces = cuts.map(({ volume, ends }) => ({
        volume,
        left: x(ends[0]),
        right: x(ends[1]),
        top: y.get(volume.upper),
        bottom: y.get(volume.lower),
      }));
      const [top, bottom] = [y.get(view.band.upper), y.get(view.band.lower)];
      return [
        pieces.map((p) =>
          drawVolume(view, p.volume, `M${p.left},${p.top}H${p.right}V${p.bottom}H${p.left}Z`),
        ),
        svg("path", { class: "band-mark", d: `M${MARGIN.left},${top}h-4V${bottom}h4` }),
        pieces.map(drawName),
        drawLevels(y, view.band),
      ];
    },
  );
}

/** The height of each floor and ceiling. Traffic crowds into a few thin bands, so all get the same room. */
function heights(bands, height) {
  const y = linear([0, bands.length], [height - MARGIN.y, MARGIN.y]);
  return new Map([bands[0].lower, ...bands.map(({ upper }) => upper)].map((value, i) => [value, y(i)]));
}

function drawName({ volume, left, right, top, bottom }) {
  if (right - left < 22 || bottom - top < LINE_HEIGHT) return null;
  const spot = { class: "small-label middle", x: (left + right) / 2, y: (top + bottom) / 2 + 4 };
  return svg("text", spot, shorten(volume.sector.name, Math.floor((right - left) / 7)));
}

/** As many levels as there is room for, those of the chosen band first. */
function drawLevels(y, band) {
  const labelled = [];
  for (const value of [band.lower, band.upper, ...y.keys()]) {
    if (labelled.every((other) => Math.abs(y.get(other) - y.get(value)) >= LINE_HEIGHT)) labelled.push(value);
  }
  return labelled.map((value) => {
    const name = classes("tick end", (value === band.lower || value === band.upper) && "strong");
    return svg("text", { class: name, x: MARGIN.left - 8, y: y.get(value) + 4 }, level(value));
  });
}
