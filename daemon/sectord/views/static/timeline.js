// The day: sectors open against demand. Choosing a window here drives every other view.

import { newShapes, opened } from "./details.js";
import { canvas, classes, html, stepByKeys, svg } from "./dom.js";
import { clock, period } from "./format.js";
import { linear, timeLabel, timeTicks } from "./scales.js";
import { demandOf, isOverLimit, opensNewShape } from "./sectors.js";

const MARGIN = { top: 17, side: 18, bottom: 18 };
const ROOM_FOR_COUNT = 16;
const WIDTH_OF_DIGIT = 10;
const WIDTH_FOR_WORDS = 34;
const WIDTH_OF_LETTER = 7;

export function createTimeline(view) {
  const onkeydown = stepByKeys(
    ["ArrowRight"],
    ["ArrowLeft"],
    () => view.scene.windows,
    () => view.scene.windows.findIndex(({ start }) => start === view.window.start),
    ({ start }) => view.choose({ start }),
  );
  const attributes = { class: "timeline", role: "listbox", "aria-label": "Windows", tabindex: 0, onkeydown };
  const { element, redraw } = canvas({ ...attributes, "aria-orientation": "horizontal" }, (width, height) =>
    draw(view, width, height),
  );
  return {
    element,
    redraw() {
      redraw();
      element.setAttribute("aria-activedescendant", `window-${view.window.start}`);
    },
  };
}

export const timelineLegend = () =>
  html(
    "span",
    { class: "legend" },
    html("span", { class: "key open" }, "Sectors open"),
    html(
      "span",
      {
        class: "key demand",
        title: "How many sectors the traffic would fill to capacity",
      },
      "Demand",
    ),
    html("span", {}, "◆ Change, ", html("span", { class: "to-new" }, "◇"), " to a new shape"),
    html("span", {}, html("span", { class: "alarm" }, "▲"), " Over a limit"),
  );

function draw(view, width, height) {
  const { windows, now } = view.scene;
  const span = [Math.min(windows[0].start, now ?? Infinity), Math.max(windows.at(-1).end, now ?? -Infinity)];
  const most = Math.max(...windows.flatMap((window) => [window.sectors.length, demandOf(window)]));
  const x = linear(span, [MARGIN.side, width - MARGIN.side]);
  const y = linear(
    [0, most],
    [height - MARGIN.bottom, MARGIN.top + ROOM_FOR_COUNT * (windows.some(({ name }) => name) ? 1.7 : 1)],
  );
  return [
    windows.map((window) => drawWindow(view, window, x, y)),
    namesOfRuns(windows, x),
    orderMarks(windows, x, y(0)),
    timeTicks(span, width / 60).map((moment) =>
      svg("text", { class: "tick middle", x: x(moment), y: height - 3 }, timeLabel(moment)),
    ),
    windows
      .filter((window) => window.changes.length)
      .map((window) =>
        svg("path", {
          class: classes("change-mark", opensNewShape(window) && "to-new"),
          d: `M${x(window.start)},${y(0) - 5}l5,5l-5,5l-5,-5Z`,
        }),
      ),
    now !== undefined && drawNow(view.scene, x, y(0), width),
  ];
}

/** The stretches of windows for which `wordsOf` is the same, and not empty. */
function stretches(windows, wordsOf, x) {
  const firsts = windows.filter((window, i) => !i || wordsOf(window) !== wordsOf(windows[i - 1]));
  const lastOf = (i) => windows[(firsts[i + 1] ? windows.indexOf(firsts[i + 1]) : windows.length) - 1];
  return firsts
    .map((window, i) => ({ window, left: x(window.start), right: x(lastOf(i).end) }))
    .filter(({ window }) => wordsOf(window));
}

const fits = (words, { left, right }) => right - left > WIDTH_OF_LETTER * words.length;

/** The name of each configuration, where its run has room for it. */
const namesOfRuns = (windows, x) =>
  stretches(windows, ({ name }) => name, x).map(({ window: { name }, ...room }) => {
    const spot = { class: "run-name middle", x: (room.left + room.right) / 2, y: MARGIN.top + 11 };
    return fits(`${name} `, room) && svg("text", spot, name);
  });

/** One band for all the windows of an order, with the longest of its marks that fits. */
const orderMarks = (windows, x, bottom) =>
  stretches(windows, ({ order }) => order?.marks[0], x).map(({ window: { order }, left, right }) =>
    svg(
      "g",
      { class: "order-mark" },
      svg("rect", { x: left + 1, y: bottom - 15, width: Math.max(1, right - left - 2), height: 14, rx: 3 }),
      svg(
        "text",
        { class: "middle", x: (left + right) / 2, y: bottom - 4 },
        order.marks.find((mark) => fits(mark, { left, right })) ?? order.marks.at(-1),
      ),
    ),
  );

function drawWindow(view, window, x, y) {
  const { now } = view.scene;
  const [left, right] = [x(window.start) + 1, x(window.end) - 1];
  const bar = (name, top, bottom = y(0)) =>
    svg("rect", { class: name, x: left, y: top, width: Math.max(1, right - left), height: bottom - top });
  const open = window.sectors.length;
  const demand = demandOf(window);
  const isOver = window.sectors.some(isOverLimit);
  const summary = summaryOf(window, isOver);
  return svg(
    "g",
    {
      id: `window-${window.start}`,
      "data-key": window.start,
      class: classes(
        "window",
        isOver && "over",
        !window.score && "unknown",
        window.end <= now && "past",
        window.isPreview && "tried",
      ),
      role: "option",
      "aria-selected": String(window.start === view.window.start),
      "aria-label": summary,
      onclick: () => view.choose({ start: window.start }),
    },
    svg("title", {}, summary),
    bar("frame", MARGIN.top),
    bar("open", y(open)),
    window.score && bar("demand", y(demand) - 1, y(demand) + 1),
    svg(
      "text",
      { class: "count middle", x: (left + right) / 2, y: y(Math.max(open, demand)) - 4 },
      labelOf(window, isOver, right - left),
    ),
    window.isRevised &&
      svg("rect", {
        class: "revised-mark",
        x: left,
        y: MARGIN.top - 1,
        width: Math.max(1, right - left),
        height: 4,
      }),
  );
}

function summaryOf(window, isOver) {
  const facts = [
    opened(window),
    window.score ? `demand ${window.score.demand.toFixed(1)}` : "no forecast",
    newShapes(window),
    isOver && "over a limit",
    window.order?.text,
    window.isRevised && "revised",
  ];
  return `${period(window)}: ${facts.filter(Boolean).join(", ")}`;
}

/** As much as fits over a bar, where the sign of trouble comes first. */
function labelOf({ sectors, score }, isOver, width) {
  if (width > WIDTH_FOR_WORDS) return `${isOver ? "▲ " : ""}${sectors.length}${score ? "" : " ?"}`;
  if (isOver) return "▲";
  return width > WIDTH_OF_DIGIT * String(sectors.length).length && sectors.length;
}

function drawNow({ now, frozenUntil }, x, bottom, width) {
  const [left, right] = [x(now), Math.min(x(frozenUntil), width - MARGIN.side)];
  const [nowText, frozenText] = [`Now ${clock(now)}`, `frozen until ${clock(frozenUntil)}`];
  const isNearEnd = left > width - 200;
  return svg(
    "g",
    { class: "now" },
    svg("rect", {
      class: "freeze",
      x: left,
      y: MARGIN.top - 3,
      width: right - left,
      height: bottom - MARGIN.top + 3,
    }),
    svg("line", { class: "freeze-end", x1: right, x2: right, y1: MARGIN.top - 3, y2: bottom }),
    svg("line", { x1: left, x2: left, y1: 1, y2: bottom + 4 }),
    svg(
      "text",
      { class: isNearEnd && "end", x: left + (isNearEnd ? -5 : 5), y: 11 },
      nowText,
      frozenUntil > now && svg("tspan", { class: "tick" }, ` · ${frozenText}`),
    ),
  );
}
