// The airspace in three dimensions, taken apart into its bands of levels. It is also the level selector.

import { colourOf } from "./colours.js";
import { canvas, classes, stepByKeys, svg } from "./dom.js";
import { levels, shorten } from "./format.js";
import { outlineOf } from "./geometry.js";
import { drawChange } from "./map.js";
import { isOverLimit, spans, volumesOf } from "./sectors.js";

const CAPTION_WIDTH = 78;
const SLANT = 0.35;
const STEEPEST_TILT = 0.6;
const THICKNESS = 4;
const TALLEST_ROW = 120;

export function createStack(view) {
  const onkeydown = stepByKeys(
    ["ArrowUp"],
    ["ArrowDown"],
    () => view.bands,
    () => view.bands.findIndex(({ lower }) => lower === view.band.lower),
    (band) => view.chooseBand(band),
  );
  const attributes = { class: "stack", role: "listbox", "aria-label": "Levels", tabindex: 0, onkeydown };
  const { element, redraw } = canvas(attributes, (width, height) => {
    const row = Math.min(TALLEST_ROW, height / view.bands.length);
    const bottom = (height + row * view.bands.length) / 2;
    return view.bands.map((band, i) => drawBand(view, band, bottom - (i + 1) * row, width, row));
  });
  return {
    element,
    redraw() {
      redraw();
      element.setAttribute("aria-activedescendant", `band-${view.band.lower}`);
    },
  };
}

function drawBand(view, band, top, width, height) {
  const volumes = volumesOf(view.window).filter((volume) => spans(volume, band.lower));
  const changes = view.window.changes.filter((change) => spans(change, band.lower));
  const place = slant(view.scene.airspace.bounds, width - CAPTION_WIDTH - 6, height - THICKNESS - 8);
  const { lower, upper } = view.scene.airspace;
  const isFaint = (volume) => view.bands.length > 1 && volume.lower <= lower && volume.upper >= upper;
  const plate = (name) =>
    volumes.map((volume) =>
      svg("path", {
        class: classes(name, volume.sector.name === view.sector && "chosen", isFaint(volume) && "faint"),
        style: colourOf(volume.sector.colour),
        d: outlineOf(volume, place),
      }),
    );
  const isOver = volumes.some(({ sector }) => isOverLimit(sector));
  return svg(
    "g",
    {
      id: `band-${band.lower}`,
      class: "band",
      transform: `translate(0 ${top})`,
      role: "option",
      "aria-selected": String(band.lower === view.band.lower),
      "aria-label": levels(band),
      onclick: () => view.chooseBand(band),
    },
    svg("rect", { class: "frame", x: 1, y: 1, width: width - 2, height: height - 2, rx: 4 }),
    svg("text", { class: isOver ? "caption over" : "caption", x: 7, y: height / 2 + 4 }, levels(band)),
    svg(
      "g",
      { transform: `translate(${(width + CAPTION_WIDTH - 6) / 2} ${(height - THICKNESS) / 2})` },
      svg("g", { transform: `translate(0 ${THICKNESS})` }, plate("volume edge")),
      plate("volume"),
      view.shown.changes && changes.map((change) => drawChange(change, place)),
      volumes
        .filter((volume) => volume.room * place.depth > (isFaint(volume) ? 9 : 3))
        .map((volume) => drawName(volume, place)),
    ),
  );
}

/** The plane as seen from above its southern edge, fitted into a box around the origin. */
function slant([west, south, east, north], width, height) {
  const scale = width / (east - west + SLANT * (north - south));
  const depth = Math.min(STEEPEST_TILT * scale, Math.max(height, 2) / (north - south));
  const place = ([x, y]) => {
    const back = y - (south + north) / 2;
    return [(x - (west + east) / 2 + SLANT * back) * scale, -back * depth];
  };
  return Object.assign(place, { depth });
}

function drawName({ sector, label }, place) {
  const [x, y] = place(label);
  return svg("text", { class: "small-label middle", x, y: y + 4 }, shorten(sector.name, 6));
}
