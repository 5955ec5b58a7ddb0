// The timeline, the map and the loads, put together. The page and every report show this same element.

import { briefingSheet } from "./briefing.js";
import { violationList, windowFigures, windowSummary } from "./details.js";
import { classes, fill, held, html } from "./dom.js";
import { episodeLinks, episodesTab, markedFlights } from "./episodes.js";
import { levels, shorten } from "./format.js";
import { loadLegend, loadTable } from "./loads.js";
import { createMap } from "./map.js";
import { profileSheet } from "./profiles.js";
import { runsSheet } from "./runs.js";
import { createSide } from "./side.js";
import { createStack } from "./stack.js";
import { createTimeline, timelineLegend } from "./timeline.js";
import { View } from "./view.js";

const LAYERS = { traffic: "Traffic", conflicts: "Conflicts", violations: "Violations", changes: "Changes" };
const TABS = {
  map: { title: () => "Map" },
  runs: { title: () => "Day", draw: runsSheet },
  profile: { title: () => "Within the hour", draw: profileSheet },
  episodes: episodesTab(),
  briefing: { title: () => "Briefing", draw: briefingSheet, subject: ({ window }) => window.start },
};

/**
 * `scene` has at least one window. `controls` goes below the loads, `moreTabs` beside the others,
 * and `onChange` hears of every redrawing.
 */
export function createScene(scene, { controls, moreTabs, onChange } = {}) {
  const tabs = { ...TABS, ...moreTabs };
  const view = new View(scene, redraw);
  const drawings = [createTimeline, createStack, createMap, createSide].map((create) => create(view));
  const [timeline, stack, map, side] = drawings.map(({ element }) => element);
  const [mapTitle, cut] = [html("h2"), cutSlider(view)];
  const [summary, details] = [html("div", { class: "summary" }), html("div", { class: "details" })];
  const [tabList, sheet] = [
    html("div", { class: "tabs", role: "tablist" }),
    html("div", { class: "sheet", role: "tabpanel" }),
  ];
  const layers = html(
    "span",
    { class: "legend" },
    Object.keys(LAYERS).map((name) => layerSwitch(view, name)),
  );
  const cutControl = html("label", { class: "cut-control muted" }, "Side view at the dashed line", cut);
  let [marked, shown] = [null, null];

  function showTab() {
    const { draw } = tabs[view.tab];
    fill(
      tabList,
      Object.entries(tabs).map(([name, tab]) => tabButton(view, name, tab)),
    );
    for (const part of [mapTitle, layers, stack, map, cutControl, side]) part.hidden = Boolean(draw);
    sheet.hidden = !draw;
    fill(sheet, draw?.(view));
    const subject = `${view.tab} ${tabs[view.tab].subject?.(view)}`;
    if (subject !== shown) sheet.scrollTop = 0;
    shown = subject;
  }

  function redraw() {
    const [, south, , north] = view.scene.airspace.bounds;
    Object.assign(cut, { min: south, max: north, step: (north - south) / 100, value: view.cut });
    showTab();
    drawings.forEach((drawing) => drawing.redraw());
    fill(
      mapTitle,
      view.window.isPreview && html("span", { class: "tag" }, "What-if"),
      levels(view.band),
      zoomButton(view),
      markedFlights(view),
    );
    fill(summary, windowSummary(view));
    fill(
      details,
      loadTable(view),
      loadLegend(view),
      windowFigures(view.window),
      episodeLinks(view),
      violationList(view),
    );
    if (view.sector !== marked) details.querySelector(".loads .chosen")?.scrollIntoView({ block: "nearest" });
    marked = view.sector;
    onChange?.(view);
  }

  const panel = (name, ...children) => html("section", { class: `panel ${name}` }, children);
  const head = (...children) => html("div", { class: "panel-head" }, children);
  const element = html(
    "div",
    { class: "scene" },
    panel("day", timeline, timelineLegend()),
    panel("space", head(tabList, mapTitle, layers), stack, map, cutControl, side, sheet),
    panel("chosen-window", summary, details, controls),
  );
  redraw();
  return { element: held(element), view };
}

function tabButton(view, tab, { title, onOpen, hasNews }) {
  const onclick = () => view.choose({ tab, ...onOpen?.(view) });
  const state = { "aria-selected": String(tab === view.tab), "data-key": tab };
  return html(
    "button",
    { class: classes("plain", hasNews?.(view) && "revised"), role: "tab", onclick, ...state },
    title(view),
  );
}

function layerSwitch(view, name) {
  const onchange = ({ target }) => view.choose({ shown: { ...view.shown, [name]: target.checked } });
  const box = html("input", { type: "checkbox", checked: view.shown[name], onchange });
  return html("label", {}, box, html("span", { class: `key ${name}` }, LAYERS[name]));
}

function zoomButton(view) {
  if (!view.chosenSector) return null;
  const onclick = () => view.choose({ isZoomed: !view.isZoomed });
  const words = view.isZoomed ? "Zoom out" : `Zoom to ${shorten(view.sector, 12)}`;
  return html("button", { class: "plain zoom", "data-key": "zoom", onclick }, words);
}

function cutSlider(view) {
  return html("input", {
    type: "range",
    oninput: ({ target }) => view.choose({ north: Number(target.value) }),
  });
}
