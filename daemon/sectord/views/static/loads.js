// Each sector's load by its three parts against capacity, its occupancy and its chance of overload.

import { classes, html } from "./dom.js";
import { levels, load, percent, sentence } from "./format.js";
import { byName, colourOf, extentOf, isCrowded, isOverloaded } from "./sectors.js";

const PARTS = ["monitoring", "coordination", "conflict"];

export function loadTable(view) {
  const { limits } = view.scene;
  const sectors = view.window.sectors.toSorted(byName);
  const hasChances = sectors.some(({ score }) => Number.isFinite(score?.chance));
  const full = Math.max(limits.load * 1.25, ...sectors.map(({ score }) => score?.load ?? 0));
  const heading = (text, title) => html("th", { class: "figure", scope: "col", title }, text);
  return html(
    "table",
    { class: "loads" },
    html(
      "thead",
      {},
      html(
        "tr",
        {},
        html("th", { scope: "col" }, "Sector"),
        html("th", { scope: "col" }, "Levels"),
        html("th", { scope: "col", colspan: 2 }, `Load, of at most ${percent(limits.load)}`),
        heading("Aircraft", `Most aircraft at once; the limit is ${limits.occupancy}`),
        hasChances && heading("Risk", "Chance of overload"),
      ),
    ),
    html(
      "tbody",
      {},
      sectors.map((sector) => row(view, sector, full, hasChances)),
    ),
  );
}

export const loadLegend = () =>
  html(
    "div",
    { class: "legend" },
    PARTS.map((part) => html("span", { class: `key ${part}` }, sentence(part))),
    html("span", { class: "key capacity" }, "Capacity"),
  );

function row(view, sector, full, hasChances) {
  const { limits } = view.scene;
  const { name, score } = sector;
  const figure = (text, isOver) =>
    html("td", { class: classes("figure", isOver && "alarm") }, isOver && "▲ ", text);
  const isChosen = name === view.sector;
  return html(
    "tr",
    { class: isChosen && "chosen", onclick: () => view.chooseSector(sector) },
    html(
      "th",
      { scope: "row" },
      html(
        "button",
        {
          class: "plain key",
          style: colourOf(name),
          title: name,
          "data-key": name,
          "aria-pressed": String(isChosen),
        },
        name,
      ),
    ),
    html("td", { class: "muted" }, levels(extentOf(sector)), score?.narrow && " narrow"),
    html(
      "td",
      { class: "wide" },
      score ? bar(score, limits.load, full) : html("span", { class: "muted" }, "unknown"),
    ),
    figure(score && load(score.load, limits), isOverloaded(sector, limits)),
    figure(score?.occupancy, isCrowded(sector, limits)),
    hasChances && figure(Number.isFinite(score?.chance) && percent(score.chance)),
  );
}

function bar(score, capacity, full) {
  const share = (value) => `${(100 * value) / full}%`;
  const words = PARTS.map((part) => `${part} ${percent(score[part])}`).join(", ");
  return html(
    "div",
    { class: "bar", role: "img", title: words, "aria-label": words },
    PARTS.map((part) => html("span", { class: part, style: { width: share(score[part]) } })),
    html("span", { class: "capacity", style: { left: share(capacity) } }),
  );
}
