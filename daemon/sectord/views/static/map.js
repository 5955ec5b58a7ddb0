// The airspace from above, at the chosen band of levels.

import { colourOf } from "./colours.js";
import { canvas, classes, fill, html, svg } from "./dom.js";
import { busyness, clock, level, levels, measure, shorten } from "./format.js";
import { outlineOf, pathOf, withinBand } from "./geometry.js";
import { describeLowered, drawLowered, drawMarking } from "./places.js";
import { roundStep } from "./scales.js";
import { VIOLATIONS, isOverLimit, spans, volumesOf } from "./sectors.js";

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
    const flights = (view.episode && view.detail("flights", view.episode).value) ?? [];
    const flight = flights.find(({ id }) => id === view.flight);
    const named = nameables(view).find(({ words }) => words === view.named);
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
        conflicts.filter(({ point }) => spans(view.band, point[2])).map((c) => drawConflict(view, c, place)),
      view.shown.violations && view.window.score?.violations.map((v) => drawViolation(view, v, place)),
      flights.map((flight) => drawFlight(flight, "marked-flight", place)),
      volumes.map((volume) => drawLabel(view, volume, place)),
      flight && [drawFlight(flight, "marked-flight chosen", place), drawName(flight.callsign, flight.points[0], place, width)],
      named && drawName(named.words, named.point, place, width),
      drawScaleBar(place, width),
      describeLowered(view),
      view.marking && drawMarking(view, place, width, height),
    ];
  });
}

const conflictWords = ({ flights, time, point }) => `Conflict: ${flights.join(" and ")}, ${clock(time)}, ${level(point[2])}`;

/** The conflicts and the tracks of the window, each with its words and the point at which to write them. */
function nameables(view) {
  const { tracks = [], conflicts = [] } = view.detail("traffic").value ?? {};
  return [
    ...conflicts.toSorted((a, b) => a.time - b.time).map((each) => ({ words: conflictWords(each), point: each.point })),
    ...tracks
      .toSorted((a, b) => (a.flight < b.flight ? -1 : 1))
      .map(({ flight, points }) => ({ words: flight, point: points[0] })),
  ];
}

/** Names a track or a conflict without a mouse, and takes the map to its level. */
export function createFinder(view) {
  const onchange = () => {
    const found = nameables(view).find(({ words }) => words === element.value);
    view.choose({ named: found?.words ?? null, ...(found && { level: found.point[2] }) });
  };
  const element = html("select", { class: "finder", "aria-label": "Name a track or a conflict", onchange });
  const redraw = () => {
    if (view.tab !== "map") return;
    const names = [...new Set(nameables(view).map(({ words }) => words))];
    element.hidden = !names.length;
    fill(element, html("option", { value: "" }, "Find …"), names.map((value) => html("option", { value }, value)));
    element.value = names.includes(view.named) ? view.named : "";
  };
  return { element, redraw };
}

/** A sector's piece in any view: it has the sector's colour, and a click chooses the sector. */
export function drawVolume(view, { sector, ...volume }, d) {
  const work = sector.score ? `, ${measure(sector.score)}` : "";
  return svg(
    "path",
    {
      class: classes("volume", sector.name === view.sector && "chosen"),
      style: colourOf(sector.colour),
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
  const isChosen = view.named === flight || view.violation?.flights.includes(flight);
  const d = pathOf(isChosen ? [points] : withinBand(points, view.band), place);
  const onclick = () => view.choose({ named: view.named === flight ? null : flight });
  return d && svg("path", { class: classes("track", isChosen && "chosen"), d, onclick }, svg("title", {}, flight));
}

/** One of an episode, at whatever level. A flight of an entry list has no track, and goes from block to block. */
const drawFlight = ({ callsign, points, isListed }, name, place) =>
  svg("path", { class: classes(name, isListed && "listed"), d: pathOf([points], place, "h0") }, svg("title", {}, callsign));

/** It runs towards the middle, and so stays on the map. */
function drawName(words, point, place, width) {
  const [x, y] = place(point);
  const anchor = x < 0.35 * width ? "" : x > 0.65 * width ? "end" : "middle";
  return svg("text", { class: classes("small-label named", anchor), x, y: Math.max(12, y - 7) }, words);
}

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

function drawConflict(view, conflict, place) {
  const [[cx, cy], words] = [place(conflict.point), conflictWords(conflict)];
  const isNamed = view.named === words;
  const onclick = () => view.choose({ named: isNamed ? null : words });
  return svg("circle", { class: "conflict", cx, cy, r: isNamed ? 6 : 3, onclick }, svg("title", {}, words));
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
