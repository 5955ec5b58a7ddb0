// Each sector's load by its three parts, or its entries, against capacity; its occupancy; its chances.

import { newTag } from "./details.js";
import { colourOf } from "./colours.js";
import { classes, html } from "./dom.js";
import { MINUTE, busyness, countWords, levels, percent, sentence } from "./format.js";
import { extentOf, overFirst, useOf } from "./sectors.js";

const PARTS = ["monitoring", "coordination", "conflict"];

export function loadTable(view) {
  const { limits } = view.scene;
  const sectors = view.window.sectors.toSorted(overFirst);
  const hasChances = sectors.some(({ score }) => Number.isFinite(score?.chance));
  const scored = sectors.filter(({ score }) => score);
  const full = Math.max(1.25, ...scored.map(useOf));
  const { declared } = scored[0]?.score ?? {};
  // A sector whose limit is lowered has that beside its load.
  const limit = scored.find(({ score }) => !score.isLowered)?.score.limit ?? limits.load;
  const title = hasCapacities(view)
    ? `Entries${declared ? ` per ${(declared.end - declared.start) / MINUTE} min` : ""} / capacity`
    : `Load, of at most ${percent(limit)}`;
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
        html("th", { class: "free-text", scope: "col", colspan: 2 }, title),
        heading("Aircraft", `Most aircraft at once${declared ? "" : `; the limit is ${limits.occupancy}`}`),
        hasChances && heading("Risk", "Chance of overload; after the slash, of too many aircraft at once"),
      ),
    ),
    html(
      "tbody",
      {},
      sectors.map((sector) => row(view, sector, full, hasChances)),
    ),
  );
}

const hasCapacities = (view) => view.scene.airspace.declaredSectors.length > 0;

export const loadLegend = (view) =>
  html(
    "div",
    { class: "legend" },
    hasCapacities(view)
      ? html("span", { class: "key entries" }, "Entries")
      : PARTS.map((part) => html("span", { class: `key ${part}` }, sentence(part))),
    html("span", { class: "key capacity" }, "Capacity"),
  );

function row(view, sector, full, hasChances) {
  const { name, score } = sector;
  const figure = (text, isOver) =>
    html("td", { class: classes("figure", isOver && "alarm") }, isOver && "▲ ", text);
  const isChosen = name === view.sector;
  return html(
    "tr",
    { class: isChosen && "chosen", "data-key": name, onclick: () => view.chooseSector(sector) },
    html(
      "th",
      { scope: "row" },
      html(
        "button",
        {
          class: "plain key",
          style: colourOf(sector.colour),
          title: name,
          "aria-pressed": String(isChosen),
        },
        name,
      ),
    ),
    html(
      "td",
      { class: "muted extent" },
      html("span", {}, levels(extentOf(sector))),
      score?.narrow && !score.declared && " narrow",
      sector.isNew && newTag("new"),
    ),
    html(
      "td",
      { class: "wide" },
      score ? bar(sector, full) : html("span", { class: "muted" }, "unknown"),
    ),
    figure(score && busyness(score), score?.isOverloaded),
    figure(score?.occupancy, score?.isCrowded),
    hasChances && html("td", { class: "figure risk" }, Number.isFinite(score?.chance) && risks(score)),
  );
}

const risks = ({ chance, crowdingChance }) =>
  percent(chance) + (crowdingChance >= 0.005 ? ` /\u00a0${percent(crowdingChance)}` : "");

/** `full` is the whole width, as a share of capacity. */
function bar(sector, full) {
  const { score } = sector;
  const share = (use) => `${(100 * use) / full}%`;
  const parts = score.declared ? [["entries", useOf(sector)]] : PARTS.map((part) => [part, score[part] / score.limit]);
  const words = score.declared
    ? `Entries against capacity: ${countWords(score.declared)}`
    : PARTS.map((part) => `${part} ${percent(score[part])}`).join(", ");
  return html(
    "div",
    { class: "bar", role: "img", title: words, "aria-label": words },
    parts.map(([part, use]) => html("span", { class: part, style: { width: share(use) } })),
    html("span", { class: "capacity", style: { left: share(1) } }),
  );
}
