// A change of configuration, sector by sector: on the screen, and as a sheet to print.

import { colourOf, wishOf } from "./colours.js";
import { newTag } from "./details.js";
import { html, svg } from "./dom.js";
import { MINUTE, clock, count, date, duration, level, sentence } from "./format.js";
import { boundsOf, outlineOf } from "./geometry.js";
import { fit } from "./map.js";
import { once, remark } from "./remarks.js";

const MAP = { width: 116, height: 92, margin: { x: 9, y: 9 } };
const LADDER = { left: 120, width: 10, labels: 26, margin: 6 };
const LINE_HEIGHT = 10;
const PAST_AFTER = 5 * MINUTE;

export function briefingSheet(view) {
  const { window, scene } = view;
  if (window.isPreview) return remark("A what-if has a briefing once it is published.");
  if (window.isFirst) return remark(`No plan from before ${clock(window.start)} is on record to compare with.`);
  if (!window.changes.length) return remark(`No sector changes at ${clock(window.start)}.`);
  const button = html("button", { "data-key": "print", onclick: () => print() }, "Print");
  return once(view.detail("briefing"), "the briefing", (briefing) => drawBriefing(briefing, window, scene, button));
}

export function drawBriefing(briefing, { colours }, { airspace, now, stamp }, control) {
  const { at, follows, reason, before, after, transfers } = briefing;
  const title = `${airspace.name}, ${date(at)} ${clock(at)} UTC: ${sizeOf(before)} → ${sizeOf(after)}`;
  return html(
    "article",
    { class: "briefing" },
    html("div", { class: "panel-head" }, html("h2", {}, title), control),
    html("p", {}, reason && `${sentence(reason)}. `, `${count(transfers.length, "flight")} to transfer.`),
    follows < at &&
      html("p", { class: "notice warning" }, `No plan was published from ${clock(follows)} until then. "Before" is the last that was.`),
    stamp && html("p", { class: "muted small stamp" }, at + PAST_AFTER < now && `This change was ${duration(now - at)} ago. `, stamp),
    sectorChanges(briefing, airspace, colours, ["Before", "After"]),
  );
}

export const sizeOf = ({ name, sectors }) => name || count(sectors.length, "sector");

/** `titles` are those of the two small maps. */
export function sectorChanges(briefing, airspace, colours, titles) {
  const { sectors, unchanged } = briefing;
  return [
    unchanged.length > 0 && html("p", { class: "muted" }, `Unchanged: ${unchanged.join(", ")}.`),
    sectors.map((sector) =>
      html(
        "section",
        { class: "sector-change", "data-key": sector.name, style: colourOf(colours.get(sector.name) ?? wishOf(sector.name)) },
        html("h3", { class: "key" }, `${sector.name} ${sector.action}`, sector.isNew && newTag("new shape")),
        html("div", { class: "small-maps" }, smallMaps(sector, airspace, titles)),
        html("dl", {}, facts(sector, briefing)),
      ),
    ),
  ];
}

function facts({ name, gains, losses, after, lastOpen, isNew }, { at, transfers, steps }) {
  const fact = (title, lines) => [
    html("dt", {}, title),
    html(
      "dd",
      {},
      lines.map((line) => html("p", {}, line)),
    ),
  ];
  const flightsTo = (taker) =>
    transfers
      .filter((each) => each.giver === name && each.taker === taker)
      .map((each) =>
        html("span", { class: "flight" }, each.flight, each.level !== null && ` ${level(each.level)}`, " "),
      );
  return [
    gains.map(({ sector, words }) => fact(`Gains from ${sector}`, words)),
    losses.map(({ sector, words }) => fact(`Loses to ${sector}`, words)),
    after && fact("Then holds", after.words),
    // A revision compares two plans for one window, and so has no past.
    after && !steps && fact("This shape", shapeWords(name, isNew, lastOpen, at)),
    losses.map(
      ({ sector }) => flightsTo(sector).length > 0 && fact(`Transfer to ${sector}`, [flightsTo(sector)]),
    ),
  ];
}

/** `isNew` is null where there is no repertoire to tell. */
function shapeWords(name, isNew, last, at) {
  const standing = isNew !== null && (isNew ? "New: not in the repertoire" : "Known: in the repertoire");
  const lines = [standing, last && lastOpenWords(name, last, at)].filter(Boolean);
  return lines.length ? lines : ["No record of it"];
}

function lastOpenWords(name, last, at) {
  const day = date(last.until) === date(at) ? "" : ` on ${date(last.until)}`;
  return `Last open until ${clock(last.until)}${day}${last.name === name ? "" : `, as ${last.name}`}`;
}

/** Both maps show the same area and the same levels, and outline what changes hands. */
function smallMaps({ before, after, gains, losses }, airspace, titles) {
  const volumesIn = (spaces) => spaces.flatMap((space) => space?.volumes ?? []);
  const place = fit(
    around(boundsOf(volumesIn([before, after])), airspace.bounds),
    MAP.width,
    MAP.height,
    MAP.margin,
  );
  const y = heights(volumesIn([before, after, ...gains, ...losses]), airspace);
  const draw = (name) => (volume) => svg("path", { class: name, d: outlineOf(volume, place) });
  const rung =
    (name) =>
    ({ lower, upper }) =>
      svg("rect", {
        class: name,
        x: LADDER.left,
        width: LADDER.width,
        y: y.get(upper),
        height: y.get(lower) - y.get(upper),
      });
  const figure = (title, space, moved) =>
    html(
      "figure",
      {},
      html("figcaption", { class: "muted small" }, space ? title : `${title}: closed`),
      svg(
        "svg",
        {
          width: LADDER.left + LADDER.width + LADDER.labels,
          height: MAP.height,
          role: "img",
          "aria-label": title,
        },
        svg(
          "svg",
          { width: MAP.width, height: MAP.height },
          airspace.volumes.map(draw("around")),
          volumesIn([space]).map(draw("held")),
          volumesIn(moved).map(draw("moved")),
        ),
        rung("around")(airspace),
        volumesIn([space]).map(rung("held")),
        volumesIn(moved).map(rung("moved")),
        levelLabels(y, volumesIn([space])),
      ),
    );
  return [figure(titles[0], before, losses), figure(titles[1], after, gains)];
}

/** Enough of the airspace to tell where a sector lies in it. */
function around([west, south, east, north], whole) {
  const reach = Math.max(east - west, north - south);
  const [low, high] = [
    (value, i) => Math.max(whole[i], value - reach),
    (value, i) => Math.min(whole[i], value + reach),
  ];
  return [low(west, 0), low(south, 1), high(east, 2), high(north, 3)];
}

/** Each band gets the same room, as in the side view. */
function heights(volumes, airspace) {
  const all = [...new Set([airspace, ...volumes].flatMap(({ lower, upper }) => [lower, upper]))].sort(
    (a, b) => b - a,
  );
  const step = (MAP.height - 2 * LADDER.margin) / (all.length - 1);
  return new Map(all.map((value, i) => [value, LADDER.margin + i * step]));
}

function levelLabels(y, volumes) {
  const labelled = [];
  for (const value of volumes.flatMap(({ lower, upper }) => [lower, upper])) {
    if (labelled.every((other) => Math.abs(y.get(other) - y.get(value)) >= LINE_HEIGHT)) labelled.push(value);
  }
  const x = LADDER.left + LADDER.width + 3;
  return labelled.map((value) => svg("text", { class: "tick", x, y: y.get(value) + 4 }, Math.round(value)));
}
