// On the map: the places whose capacity is lowered, and the one that the supervisor is marking.

import { classes, svg } from "./dom.js";
import { levels, percent, period } from "./format.js";
import { outlineOf, pathOf } from "./geometry.js";
import { extentOf } from "./sectors.js";

/** One that lies at other levels than those on show is only outlined. */
export function drawLowered(view, place) {
  const lowered = (view.window.lowered ?? []).flatMap(({ volumes }) => volumes);
  const [here, elsewhere] = [true, false].map((isHere) => lowered.filter((v) => view.reaches(v) === isHere));
  return [
    elsewhere.map((volume) => svg("path", { class: "lowered elsewhere", d: outlineOf(volume, place) })),
    here.map((volume) => svg("path", { class: "lowered", d: outlineOf(volume, place) })),
  ];
}

/** In words, in a corner of the map, where they hide no sector's label. */
export function describeLowered({ window }) {
  const when = (each) => (period(each) === period(window) ? "" : `, ${period(each)}`);
  const words = (each) => `Capacity ${percent(each.share)}, ${levels(extentOf(each))}${when(each)}`;
  return [...new Set((window.lowered ?? []).map(words))].map((text, line) =>
    svg("text", { class: "small-label lowered-words", x: 4, y: 11 + 14 * line }, text),
  );
}

/** It lies over all else, and takes the clicks. */
export function drawMarking(view, place, width, height) {
  const { blocks = [], picked, corners = [], onClick } = view.marking;
  const onclick = ({ clientX, clientY, currentTarget }) => {
    const { left, top } = currentTarget.ownerSVGElement.getBoundingClientRect();
    onClick(place.invert([clientX - left, clientY - top]));
  };
  const drawBlock = ({ name, volumes }) =>
    volumes
      .filter((volume) => view.reaches(volume))
      .map((volume) =>
        svg("path", { class: classes("block", picked.has(name) && "marked"), d: outlineOf(volume, place) }),
      );
  return svg(
    "g",
    { class: "marking", onclick },
    svg("rect", { width, height }),
    blocks.map(drawBlock),
    corners.length > 0 && svg("path", { class: "marked", d: pathOf([corners], place, "Z") }),
    corners.map(place).map(([cx, cy]) => svg("circle", { cx, cy, r: 3.5 })),
  );
}
