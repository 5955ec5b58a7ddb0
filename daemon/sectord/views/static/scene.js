// The timeline, the map and the loads, put together. The page and every report show this same element.

import { hotspotList, violationList, windowFigures, windowSummary } from "./details.js";
import { fill, html } from "./dom.js";
import { levels, shorten } from "./format.js";
import { loadLegend, loadTable } from "./loads.js";
import { createMap } from "./map.js";
import { createSide } from "./side.js";
import { createStack } from "./stack.js";
import { createTimeline, timelineLegend } from "./timeline.js";
import { View } from "./view.js";

const LAYERS = { traffic: "Traffic", conflicts: "Conflicts", violations: "Violations", changes: "Changes" };

/** `scene` has at least one window. `controls` goes below the loads; `onChange` hears of every redrawing. */
export function createScene(scene, { controls, onChange } = {}) {
  const view = new View(scene, redraw);
  const drawings = [createTimeline, createStack, createMap, createSide].map((create) => create(view));
  const [timeline, stack, map, side] = drawings.map(({ element }) => element);
  const [mapTitle, cut] = [html("h2"), cutSlider(view)];
  const [summary, details] = [html("div", { class: "summary" }), html("div", { class: "details" })];
  let marked = null;

  function redraw() {
    const [, south, , north] = view.scene.airspace.bounds;
    Object.assign(cut, { min: south, max: north, step: (north - south) / 100, value: view.cut });
    drawings.forEach((drawing) => drawing.redraw());
    fill(
      mapTitle,
      view.window.isPreview && html("span", { class: "tag" }, "What-if"),
      levels(view.band),
      zoomButton(view),
    );
    fill(summary, windowSummary(view.window));
    fill(details, loadTable(view), loadLegend(view), windowFigures(view.window), hotspotList(view), violationList(view));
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
    panel(
      "space",
      head(
        mapTitle,
        html(
          "span",
          { class: "legend" },
          Object.keys(LAYERS).map((name) => layerSwitch(view, name)),
        ),
      ),
      stack,
      map,
      html("label", { class: "cut-control muted" }, "Side view at the dashed line", cut),
      side,
    ),
    panel("chosen-window", summary, details, controls),
  );
  redraw();
  return { element, view };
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
