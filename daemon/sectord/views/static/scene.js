// The timeline, the map and the loads, put together. The page and every report show this same element.

import { briefingSheet } from "./briefing.js";
import { violationList, windowFigures, windowNotes, windowSummary } from "./details.js";
import { classes, fill, held, html, scroller, stepByKeys } from "./dom.js";
import { episodeLinks, episodesTab, markedFlights } from "./episodes.js";
import { levels, shorten } from "./format.js";
import { loadLegend, loadTable } from "./loads.js";
import { createFinder, createMap } from "./map.js";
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
  const drawings = [createTimeline, createStack, createMap, createSide, createFinder].map((create) => create(view));
  const [timeline, stack, map, side, finder] = drawings.map(({ element }) => element);
  const [mapTitle, cut] = [html("h2"), cutSlider(view)];
  const [summary, details, notes] = ["summary", "details", "notes"].map((name) => html("div", { class: name }));
  const reading = scroller({ class: "reading" }, summary, details, notes);
  const sheet = scroller({ class: "sheet", role: "tabpanel", tabindex: 0 });
  const tabList = html("div", { class: "tabs", role: "tablist", onkeydown: stepThroughTabs(tabs, view) });
  const switches = Object.keys(LAYERS).map((name) => layerSwitch(view, name));
  const layers = html("span", { class: "legend" }, switches, finder);
  const cutControl = html("label", { class: "cut-control muted" }, "Side view at the dashed line", cut);
  let [marked, shown, read] = [null, null, null];

  function showTab() {
    const { draw } = tabs[view.tab];
    fill(
      tabList,
      Object.entries(tabs).map(([name, tab]) => tabButton(view, name, tab)),
    );
    for (const part of [mapTitle, layers, stack, map, cutControl, side]) part.hidden = Boolean(draw);
    // An entry list has nothing but changes to show.
    for (const layer of switches.slice(0, -1)) layer.hidden = Boolean(view.window.score?.isListed);
    sheet.element.hidden = !draw;
    fill(sheet.element, draw?.(view));
    const subject = `${view.tab} ${tabs[view.tab].subject?.(view)}`;
    if (subject !== shown) sheet.element.scrollTop = 0;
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
    fill(notes, windowNotes(view.window));
    if (view.window.start !== read) reading.element.scrollTop = 0;
    read = view.window.start;
    if (view.sector !== marked) details.querySelector(".loads .chosen")?.scrollIntoView({ block: "nearest" });
    marked = view.sector;
    onChange?.(view);
    for (const each of [reading, sheet]) each.check();
  }

  const panel = (name, ...children) => html("section", { class: `panel ${name}` }, children);
  const head = (...children) => html("div", { class: "panel-head" }, children);
  const element = html(
    "div",
    { class: "scene" },
    panel("day", timeline, timelineLegend()),
    panel("space", head(tabList, mapTitle, layers), stack, map, cutControl, side, sheet.element),
    panel("chosen-window", reading.element, controls),
  );
  redraw();
  return { element: held(element), view };
}

function stepThroughTabs(tabs, view) {
  const names = Object.keys(tabs);
  return (event) => {
    const buttons = [...event.currentTarget.children];
    const open = (button) => {
      button.focus();
      button.click();
    };
    stepByKeys(["ArrowRight"], ["ArrowLeft"], () => buttons, () => names.indexOf(view.tab), open)(event);
  };
}

function tabButton(view, tab, { title, onOpen, hasNews }) {
  const onclick = () => view.choose({ tab, ...onOpen?.(view) });
  const state = { "aria-selected": String(tab === view.tab), tabindex: tab === view.tab ? 0 : -1, "data-key": tab };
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
