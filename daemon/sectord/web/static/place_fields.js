// Where capacity is lowered: everywhere, in a named sector, in blocks that are picked, or in a drawn area.

import { fill, html } from "../views/dom.js";
import { count } from "../views/format.js";
import { holds } from "../views/geometry.js";
import { send } from "./api.js";

// No sector has these names, since they begin with a space.
const [BLOCKS, AREA] = [" blocks", " area"];

export function createPlaceFields() {
  const choice = html("select", { "aria-label": "Place", onchange: begin });
  const [lower, upper] = ["From level", "To level"].map((label) =>
    html("input", { type: "number", min: -20, max: 999, step: "any", "aria-label": label }),
  );
  const [blockList, cornerCount] = [html("div", { class: "row blocks" }), html("span", { class: "muted" })];
  const undo = html("button", { type: "button", "data-repeats": true, onclick: () => mark(corners.pop()) }, "Undo");
  const area = html("div", { class: "row" }, cornerCount, undo, html("label", {}, "FL", lower, "to", upper));
  const [picked, corners] = [new Set(), []];
  let [view, isInUse] = [null, false];

  function begin() {
    picked.clear();
    corners.length = 0;
    [lower.value, upper.value] = [view.scene.airspace.lower, view.scene.airspace.upper];
    mark();
  }

  /** Tell the map what to show, and what a click on it does. */
  function mark() {
    const markings = {
      [BLOCKS]: { blocks: view.scene.places.blocks, picked, onClick: pickAt },
      [AREA]: { corners, onClick: (point) => mark(corners.push(point)) },
    };
    const marking = (isInUse && markings[choice.value]) || null;
    view.choose({ marking, ...(marking && { tab: "map" }) });
  }

  /** All blocks there within the band of levels on show. */
  function pickAt(point) {
    const isThere = (volume) => view.reaches(volume) && holds(volume, point);
    const names = view.scene.places.blocks.filter(({ volumes }) => volumes.some(isThere)).map(({ name }) => name);
    pick(names, !names.some((name) => picked.has(name)));
  }

  function pick(names, isPicked) {
    names.forEach((name) => (isPicked ? picked.add(name) : picked.delete(name)));
    mark();
  }

  function blockSwitch({ name }) {
    const onchange = ({ target }) => pick([name], target.checked);
    const box = html("input", { type: "checkbox", checked: picked.has(name), "data-key": name, onchange });
    return html("label", {}, box, name);
  }

  function show(current) {
    view = current;
    const { sectors, blocks } = view.scene.places;
    const options = [
      ["", "All sectors"],
      ...(blocks.length ? [[BLOCKS, "Pick blocks"]] : []),
      [AREA, "Draw an area"],
      ...sectors.map((name) => [name, name]),
    ];
    if (String(options.map(([value]) => value)) !== String([...choice.options].map(({ value }) => value))) {
      fill(choice, options.map(([value, words]) => html("option", { value }, words)));
    }
    choice.hidden = !isInUse;
    blockList.hidden = !view.marking?.blocks;
    area.hidden = !view.marking?.corners;
    fill(blockList, !blockList.hidden && blocks.map(blockSwitch));
    fill(cornerCount, corners.length ? count(corners.length, "corner") : "Click its corners on the map");
    undo.disabled = !corners.length;
  }

  /** Its part of the order. */
  async function read() {
    if (choice.value === BLOCKS) {
      if (!picked.size) throw new Error("pick at least one block, on the map or in the list");
      return { blocks: [...picked] };
    }
    if (choice.value !== AREA) return { sector: choice.value || null };
    if (corners.length < 3) throw new Error("click at least three corners of the area on the map");
    if (!(lower.valueAsNumber < upper.valueAsNumber)) throw new Error("give the levels of the area, the lower first");
    const ring = await (await send("POST", "page/positions", { body: [...corners, corners[0]] })).json();
    const properties = { lower: lower.valueAsNumber, upper: upper.valueAsNumber };
    return { area: { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } } };
  }

  return {
    choice,
    details: [blockList, area],
    show,
    read,
    use(isWanted) {
      if (isWanted !== isInUse) mark((isInUse = isWanted));
    },
    /** Once it is ordered, the map shows the order in its place. */
    clear() {
      if (choice.value === BLOCKS || choice.value === AREA) begin((choice.value = ""));
    },
  };
}
