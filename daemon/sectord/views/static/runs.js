// The day as a centre draws it: a row for each configuration and each shape, with a bar while it is open.

import { colourOf } from "./colours.js";
import { classes, html } from "./dom.js";
import { levels, period } from "./format.js";
import { linear, timeLabel, timeTicks } from "./scales.js";
import { extentOf, isOverLimit } from "./sectors.js";

const MOST_TICKS = 10;

export function runsSheet(view) {
  const { windows, now } = view.scene;
  const span = [windows[0].start, windows.at(-1).end];
  const x = linear(span, [0, 100]);
  const over = ({ start, end }) => ({ left: `${x(start)}%`, width: `${x(end) - x(start)}%` });
  const line = (name, label, ...marks) =>
    html(
      "div",
      { class: name },
      html("span", { class: "row-name", title: label }, label),
      html("div", { class: "lane" }, marks),
    );

  const bar = (run) =>
    html(
      "button",
      {
        class: classes("plain run", run.sector && "of-shape", run.sector?.isNew && "of-new-shape"),
        style: { ...over(run), ...(run.sector && colourOf(run.sector.colour)) },
        title: titleOf(run),
        "aria-label": titleOf(run),
        "data-key": `${run.key} ${run.start}`,
        onclick: () => view.choose({ start: run.start, sector: run.sector?.name ?? null }),
      },
      html("span", {}, run.name),
    );
  const row = (runs) =>
    line(
      "run-row",
      labelOf(runs),
      html("span", { class: "chosen-span", style: over(view.window) }),
      runs.map(bar),
      runs
        .flatMap(({ troubles }) => troubles)
        .map((window) => html("span", { class: "over-span", style: over(window) })),
      span[0] <= now && now < span[1] && html("span", { class: "now-line", style: { left: `${x(now)}%` } }),
    );
  const group = (title, rows) =>
    rows.length > 0 && [html("h3", {}, `${title} (${rows.length})`), rows.map(row)];

  const configurations = rowsOf(windows, ({ name, sectors }) =>
    name ? [{ key: name, name, isOver: sectors.some(isOverLimit) }] : [],
  ).sort(([a], [b]) => b.name.localeCompare(a.name, "en", { numeric: true }));
  const shapes = rowsOf(windows, ({ sectors }) =>
    sectors.map((sector) => ({
      key: sector.shape,
      name: sector.name,
      sector,
      isOver: isOverLimit(sector),
    })),
  );
  const tick = (moment) => html("span", { style: { left: `${x(moment)}%` } }, timeLabel(moment));
  return [
    line("run-axis muted small", "UTC", timeTicks(span, MOST_TICKS).map(tick)),
    group("Configurations", configurations),
    group("Shapes", shapes),
    html(
      "p",
      { class: "legend" },
      html("span", { class: "key over-span" }, "Over a limit"),
      html("span", { class: "key of-new-shape" }, "Opens as a new shape"),
    ),
  ];
}

/** The runs of each thing that `openIn` finds in a window, in the order in which they first open. */
function rowsOf(windows, openIn) {
  const rows = new Map();
  for (const window of windows) {
    for (const open of openIn(window)) {
      const runs = rows.get(open.key) ?? rows.set(open.key, []).get(open.key);
      const goesOn = runs.at(-1)?.end === window.start && runs.at(-1).name === open.name;
      if (!goesOn) runs.push({ ...open, start: window.start, troubles: [] });
      runs.at(-1).end = window.end;
      if (open.isOver) runs.at(-1).troubles.push(window);
    }
  }
  return [...rows.values()];
}

const titleOf = (run) => `${run.name}, ${period(run)}${run.sector?.isNew ? ", new shape" : ""}`;

function labelOf(runs) {
  const [{ sector, name }] = runs;
  const extent = sector && (sector.blocks.join(" ") || levels(extentOf(sector)));
  // A shape may come back under another name, which its bar then has.
  const parts = [runs.every((run) => run.name === name) && name, extent];
  return [...new Set(parts.filter(Boolean))].join(" · ");
}
