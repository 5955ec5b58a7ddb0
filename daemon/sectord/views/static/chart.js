// Lines, steps and points over two axes, for the reports.

import { COLOURS } from "./colours.js";
import { canvas, html, svg } from "./dom.js";
import { clock, number } from "./format.js";
import { linear, roundStep, ticks, timeLabel, timeTicks } from "./scales.js";

const MARGIN = { top: 22, right: 20, bottom: 38, left: 52 };
const LABELS = { number, percent: (share) => `${number(share * 100)}\u202f%`, time: timeLabel };
const STEPS_APART = 2.5;
const STEP_WIDTH = 1.4;
// Shapes tell series apart where colours do not.
const MARKERS = [
  "m-3.5,0a3.5,3.5 0 1,0 7,0a3.5,3.5 0 1,0 -7,0",
  "m-3.5,-3.5h7v7h-7Z",
  "m0,-4.5l4.5,8h-9Z",
  "m0,-5l5,5l-5,5l-5,-5Z",
  "m0,4.5l4.5,-8h-9Z",
];

export function createChart(chart) {
  const steps = chart.series.filter(({ style }) => style === "steps");
  const series = chart.series.map((one, i) => ({
    ...one,
    apart: steps.length > 1 && steps.includes(one) ? keptApart(steps.indexOf(one), steps) : {},
    paint: { class: `series ${one.style}`, style: { "--colour": `var(--colour-${i % COLOURS})` } },
    marker: MARKERS[i % MARKERS.length],
  }));
  const attributes = { class: "chart", role: "img", "aria-label": chart.title };
  const { element } = canvas(attributes, (width, height) => draw({ ...chart, series }, width, height));
  return [element, html("div", { class: "legend" }, series.map(legendEntry))];
}

/** Steps often share a value. Counts can lie side by side; anything else would be misread, and differs in width. */
function keptApart(place, steps) {
  const areCounts = steps.every(({ y }) => y.every((value) => value === null || Number.isInteger(value)));
  const shift = STEPS_APART * (place - (steps.length - 1) / 2);
  return areCounts
    ? { transform: `translate(${shift},${shift})` }
    : { "stroke-width": STEP_WIDTH * (steps.length - place) };
}

function legendEntry({ name, style, paint, marker }) {
  const sample = svg("path", { d: style === "points" ? `M10,6${marker}` : "M0,6h20" });
  return html("span", {}, svg("svg", { width: 20, height: 12 }, svg("g", paint, sample)), " ", name);
}

function draw(chart, width, height) {
  const [across, up] = [rangeOf(chart, "x"), rangeOf(chart, "y")];
  const x = linear(across, [MARGIN.left, width - MARGIN.right]);
  const y = linear(up, [height - MARGIN.bottom, MARGIN.top]);
  const ticksOf = ({ kind }, range, most) => (kind === "time" ? timeTicks : ticks)(range, most);
  return [
    ticksOf(chart.x, across, width / 70).map((value) => [
      svg("path", { class: "grid", d: `M${x(value)},${y(up[0])}V${y(up[1])}` }),
      svg("text", { class: "tick middle", x: x(value), y: y(up[0]) + 15 }, LABELS[chart.x.kind](value)),
    ]),
    ticksOf(chart.y, up, height / 40).map((value) => [
      svg("path", { class: "grid", d: `M${x(across[0])},${y(value)}H${x(across[1])}` }),
      svg("text", { class: "tick end", x: MARGIN.left - 6, y: y(value) + 4 }, LABELS[chart.y.kind](value)),
    ]),
    svg("text", { class: "tick strong middle", x: (width + MARGIN.left) / 2, y: height - 4 }, chart.x.label),
    svg("text", { class: "tick strong", x: 0, y: 11 }, chart.y.label),
    chart.series.map((series) =>
      svg(
        "g",
        series.paint,
        series.style === "points" ? drawPoints(chart, series, x, y) : drawLine(series, x, y),
      ),
    ),
  ];
}

/** What an axis has to hold, out to round values. The upright one always reaches down to zero. */
function rangeOf(chart, axis) {
  const values = chart.series.flatMap((series) =>
    series[axis].flatMap((value, i) => (value === null ? [] : intervalOf(chart, series, axis, i))),
  );
  if (!values.length) return [0, 1];
  const low = values.reduce((a, b) => Math.min(a, b), axis === "y" ? 0 : Infinity);
  const high = values.reduce((a, b) => Math.max(a, b));
  if (chart[axis].kind === "time") return [low, Math.max(high, low + 1)];
  const step = roundStep((high - low || Math.abs(high) || 1) / 5);
  const first = Math.floor(low / step) * step;
  return [first, Math.max(Math.ceil(high / step) * step, first + step)];
}

/** An interval around an amount ends at zero, and one around a share at the whole. */
function intervalOf(chart, series, axis, i) {
  const [value, error] = [series[axis][i], series[`${axis}_error`][i] ?? 0];
  const most = chart[axis].kind === "percent" ? Math.max(value, 1) : Infinity;
  return [Math.max(value - error, Math.min(value, 0)), Math.min(value + error, most)];
}

function drawLine(series, x, y) {
  const legs = series.y.map((value, i) => {
    if (value === null || series.x[i] === null) return "";
    const isJoined = i > 0 && series.y[i - 1] !== null && series.x[i - 1] !== null;
    const tread = series.style === "steps" ? `H${x(series.x[i + 1] ?? series.x[i])}` : "h0";
    return `${isJoined ? "L" : "M"}${x(series.x[i])},${y(value)}${tread}`;
  });
  return svg("path", { d: legs.join(""), ...series.apart }, svg("title", {}, series.name));
}

function drawPoints(chart, series, x, y) {
  const words = (axis, i) => ({ ...LABELS, time: clock })[chart[axis].kind](series[axis][i]);
  return series.y.map((value, i) => {
    if (value === null || series.x[i] === null) return null;
    const [[left, right], [bottom, top]] = [
      intervalOf(chart, series, "x", i).map(x),
      intervalOf(chart, series, "y", i).map(y),
    ];
    const [cx, cy] = [x(series.x[i]), y(value)];
    const title = svg("title", {}, `${series.name}: ${words("x", i)}, ${words("y", i)}`);
    return [
      svg("path", { class: "interval", d: `M${left},${cy}H${right}M${cx},${bottom}V${top}` }),
      svg("path", { d: `M${cx},${cy}${series.marker}` }, title),
    ];
  });
}
