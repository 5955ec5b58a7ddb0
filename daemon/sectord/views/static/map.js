// The airspace from above, at the chosen band of levels.

import { canvas, classes, svg } from "./dom.js";
import { busyness, clock, level, levels, measure, shorten } from "./format.js";
import { outlineOf, pathOf, withinBand } from "./geometry.js";
import { describeLowered, drawLowered, drawMarking } from "./places.js";
import { roundStep } from "./scales.js";
import { VIOLATIONS, colourOf, isOverLimit, spans, volumesOf } from "./sectors.js";

const MARGIN = { x: 40, y: 18 };
const CROSS = "m0,-2l4,-4l2,2l-4,4l4,4l-2,2l-4,-4l-4,4l-2,-2l4,-4l-4,-4l2,-2Z";
// The radius, in pixels, that a label needs for more than the name.
const ROOM_FOR_LOAD = 19;
const ROOM_FOR_LEVELS = 36;

export function createMap(view) {
  return canvas({ class: "map", role: "img", "aria-label": "Map of the sectors" }, (width, height) => {
    const place = fit(view.bounds, width, height);
    const here = (volume) => spans(volume, view.band.lower);
    const volumes = volumesOf(view.window).filter(here);
    const { tracks = [], conflicts = [] } = view.detail("traffic").value ?? {};
    return [
      hatching(),
      view.scene.airspace.volumes.map((volume) =>
        svg("path", { class: "airspace", d: outlineOf(volume, place) }),
      ),
      view.scene.airspace.graticule.map((line) => drawGridLine(line, place)),
      volumes.map((volume) => drawVolume(view, volume, outlineOf(volume, place))),
      drawLowered(view, place),
      view.shown.traffic && tracks.map((track) => drawTrack(view, track, place)),
      view.shown.changes && view.window.changes.filter(here).map((change) => drawChange(change, place)),
      drawCut(view, place),
      view.shown.conflicts &&
        conflicts.filter(({ point }) => spans(view.band, point[2])).map((c) => drawConflict(c, place)),
      view.shown.violations && view.window.score?.violations.map((v) => drawViolation(view, v, place)),
      drawEpisodeFlights(view, place),
      volumes.map((volume) => drawLabel(view, volume, place)),
      drawScaleBar(place, width),
      describeLowered(view),
      view.marking && drawMarking(view, place, width, height),
    ];
  });
}

/** A sector's piece in any view: it has the sector's colour, and a click chooses the sector. */
export function drawVolume(view, { sector, ...volume }, d) {
  const work = sector.score ? `, ${measure(sector.score)}` : "";
  return svg(
    "path",
    {
      class: classes("volume", sector.name === view.sector && "chosen"),
      style: colourOf(sector.name),
      d,
      onclick: () => view.chooseSector(sector, volume),
    },
    svg("title", {}, `${sector.name}, ${levels(volume)}${work}`),
  );
}

/** One scale for both axes, which keeps the proportions true. */
export function fit([west, south, east, north], width, height, margin = MARGIN) {
  const scale = Math.min((width - 2 * margin.x) / (east - west), (height - 2 * margin.y) / (north - south));
  const place = ([x, y]) => [
    width / 2 + (x - (west + east) / 2) * scale,
    height / 2 - (y - (south + north) / 2) * scale,
  ];
  const invert = ([x, y]) => [
    (west + east) / 2 + (x - width / 2) / scale,
    (south + north) / 2 - (y - height / 2) / scale,
  ];
  return Object.assign(place, { scale, invert });
}

const hatching = () =>
  svg(
    "pattern",
    { id: "hatching", width: 7, height: 7, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
    svg("line", { class: "hatch", x1: 1, x2: 1, y2: 7 }),
  );

function drawGridLine({ name, line }, place) {
  const [x, y] = place(line[0]);
  const isMeridian = Math.abs(line.at(-1)[1] - line[0][1]) > Math.abs(line.at(-1)[0] - line[0][0]);
  const spot = isMeridian
    ? { class: "tick middle", x, y: y + 13 }
    : { class: "tick end", x: x - 5, y: y + 4 };
  return [svg("path", { class: "grid", d: pathOf([line], place) }), svg("text", spot, name)];
}

function drawTrack(view, { flight, points }, place) {
  const isChosen = view.violation?.flights.includes(flight);
  const d = pathOf(isChosen ? [points] : withinBand(points, view.band), place);
  return d && svg("path", { class: classes("track", isChosen && "chosen"), d }, svg("title", {}, flight));
}

/** Whole, at whatever level. A flight of an entry list has no track, and is drawn from block to block. */
function drawEpisodeFlights(view, place) {
  const flights = (view.episode && view.detail("flights", view.episode).value) ?? [];
  const draw = ({ callsign, points, isListed }, name) =>
    svg(
      "path",
      { class: classes(name, isListed && "listed"), d: pathOf([points], place, "h0") },
      svg("title", {}, callsign),
    );
  const chosen = flights.find(({ id }) => id === view.flight);
  return [
    flights.map((flight) => draw(flight, "marked-flight")),
    chosen && [draw(chosen, "marked-flight chosen"), drawName(chosen.callsign, place(chosen.points[0]))],
  ];
}

const drawName = (text, [x, y]) => svg("text", { class: "small-label middle named", x, y: y - 7 }, text);

export function drawChange(change, place) {
  const title = svg("title", {}, `From ${change.giver} to ${change.taker}, ${levels(change)}`);
  return svg("path", { class: "change", d: outlineOf(change, place) }, title);
}

function drawCut(view, place) {
  const [west, , east] = view.scene.airspace.bounds;
  return svg("path", {
    class: "cut",
    d: pathOf(
      [
        [
          [west, view.cut],
          [east, view.cut],
        ],
      ],
      place,
    ),
  });
}

function drawConflict({ flights, time, point }, place) {
  const [cx, cy] = place(point);
  const title = svg("title", {}, `Conflict: ${flights.join(" and ")}, ${clock(time)}, ${level(point[2])}`);
  return svg("circle", { class: "conflict", cx, cy, r: 3 }, title);
}

function drawViolation(view, violation, place) {
  const { kind, flights, sector, time, point } = violation;
  const [x, y] = place(point);
  // One at a floor or a ceiling belongs to the bands on both sides of it.
  const isHere = view.band.lower - 0.5 <= point[2] && point[2] <= view.band.upper + 0.5;
  return svg(
    "path",
    {
      class: classes("violation", !isHere && "elsewhere", view.isChosen(violation) && "chosen"),
      d: `M${x},${y}${CROSS}`,
      onclick: () => view.chooseViolation(violation),
    },
    svg(
      "title",
      {},
      `${VIOLATIONS[kind]}: ${flights.join(" and ")}, ${sector}, ${clock(time)}, ${level(point[2])}`,
    ),
  );
}

function drawLabel(view, volume, place) {
  const { sector } = volume;
  const [x, y] = place(volume.label);
  const room = volume.room * place.scale;
  const isOver = isOverLimit(sector);
  const name = `${isOver ? "▲ " : ""}${shorten(sector.name, Math.max(6, Math.round(room / 4)))}`;
  const details = [
    room > ROOM_FOR_LEVELS && levels(volume),
    room > ROOM_FOR_LOAD && sector.score && busyness(sector.score),
  ].filter(Boolean);
  return svg(
    "text",
    {
      class: classes("label middle", isOver && "over", room <= ROOM_FOR_LOAD && "tight"),
      x,
      y: y + 5 - 7 * details.length,
    },
    svg("tspan", { class: "name" }, name),
    details.map((text) => svg("tspan", { x, dy: 14 }, text)),
  );
}

function drawScaleBar(place, width) {
  const miles = roundStep(35 / place.scale);
  const length = miles * place.scale;
  return [
    svg("path", { class: "scale-bar", d: `M${width - 4},4v4h${-length}v-4` }),
    svg("text", { class: "tick end", x: width - length - 9, y: 11 }, `${miles} NM`),
  ];
}
