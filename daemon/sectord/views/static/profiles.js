// Within the hour: each sector's aircraft by the minute, and its entries. Red is only what the loads show in red.

import { colourOf } from "./colours.js";
import { classes, html, svg } from "./dom.js";
import { HOUR, MINUTE, clock, countWords, period } from "./format.js";
import { once, remark } from "./remarks.js";
import { greatest, linear, multiples, timeTicks } from "./scales.js";
import { overFirst, overlap } from "./sectors.js";

const STEP = 20 * MINUTE;

export function profileSheet(view) {
  const { window } = view;
  if (window.isPreview) return remark("A what-if shows its load within the hour once it is published.");
  if (!window.score) return remark("No forecast covers this window.");
  return once(view.detail("profile"), "the counts", (profile) => profileTable(profile, view));
}

function profileTable(profile, { window, scene, sector: chosen }) {
  const span = [profile.start, profile.end];
  const x = linear(span, [0, 100]);
  const isLong = profile.end - profile.start > HOUR;
  const ticks = (isLong ? timeTicks(span, 4) : multiples(span, STEP)).filter((moment) => x(moment) < 85);
  const tick = (moment) => html("span", { style: { left: `${x(moment)}%` } }, clock(moment));
  const sectors = window.sectors.toSorted(overFirst).filter(({ name }) => Object.hasOwn(profile.sectors, name));
  const isCounted = sectors.some(({ score }) => score.declared);
  const columns = [
    { name: "aircraft", title: "Aircraft by the minute", chart: aircraftChart },
    { name: "entries", title: isCounted ? "Entries by count" : "Entries in the next 20 min", chart: entriesChart },
  ].map((column) => {
    const charts = sectors.map((sector) => column.chart(sector, profile, window, scene));
    // One scale for all sectors, so that they can be compared.
    const top = charts.flatMap(({ bars }) => bars).reduce((most, bar) => Math.max(most, bar.value, bar.limit ?? 0), 1);
    return { ...column, charts, y: linear([0, 1.08 * top], [100, 0]) };
  });
  const row = (sector, i) =>
    html(
      "tr",
      { class: sector.name === chosen && "chosen", style: colourOf(sector.colour), "data-key": sector.name },
      html("th", { scope: "row" }, html("span", { class: "key" }, sector.name)),
      columns.map(({ name, charts, y }) => html("td", { class: name }, drawChart(charts[i], window, x, y))),
    );
  const head = ({ title }) => html("th", { scope: "col" }, title, html("div", { class: "lane" }, ticks.map(tick)));
  return [
    html(
      "table",
      { class: "profiles" },
      html("thead", {}, html("tr", {}, html("th", { scope: "col" }, "Sector"), columns.map(head))),
      html("tbody", {}, sectors.map(row)),
    ),
    html(
      "p",
      { class: "muted small" },
      `A dashed line is a limit. The words are about ${period(window)}, and other bars are faint.`,
      !isCounted && " Entries have no limit of their own: the load decides.",
    ),
  ];
}

const byMinute = (values, { start }) =>
  values.map((value, i) => ({ value, start: start + i * MINUTE, end: start + (i + 1) * MINUTE }));

function aircraftChart({ name, score }, profile, window) {
  const limit = score.occupancyLimit;
  const bars = byMinute(profile.sectors[name].aircraft, profile).map((bar) => ({
    ...bar,
    limit,
    isOver: score.isCrowded && bar.value > limit && overlap(bar, window),
  }));
  const peak = greatest(bars.filter((bar) => overlap(bar, window)), ({ value }) => value);
  // On a forecast, the loads have what is to be expected, and not what was sent.
  const expected = peak.value === score.occupancy ? "" : `; ${score.occupancy} expected`;
  const words = `Peak ${peak.value} at ${clock(peak.start)}${expected}, ${limit === null ? "no limit" : `limit ${limit}`}`;
  return { bars, words, isOver: score.isCrowded };
}

function entriesChart(sector, profile, window, scene) {
  if (sector.score.declared) return countsChart(sector, profile, window, scene);
  const bars = byMinute(profile.sectors[sector.name].entries, profile);
  const fits = (bar) => overlap(bar, window) && (bar.start + STEP <= window.end || window.end - window.start < STEP);
  const peak = greatest(bars.filter(fits), ({ value }) => value) ?? bars.find((bar) => overlap(bar, window));
  return { bars, words: `Peak ${peak.value} in the 20 min from ${clock(peak.start)}` };
}

/** The very counts that the windows were scored by. Each is drawn where it begins. */
function countsChart({ name, score }, profile, window, { windows }) {
  const others = windows.filter((each) => overlap(each, profile) && !each.isPreview);
  const counts = [...others, window].flatMap(({ sectors }) => sectors.find((s) => s.name === name)?.score?.counts ?? []);
  const bars = [...new Map(counts.map((count) => [count.start, count])).values()].map((count) => ({
    start: count.start,
    end: count.start + STEP,
    value: count.entries,
    limit: count.allowed,
    isOver: count.entries > count.allowed,
    isDue: score.counts.includes(count),
    title: countWords(count),
  }));
  return { bars, words: countWords(score.declared), isOver: score.isOverloaded };
}

function drawChart({ bars, words, isOver }, window, x, y) {
  const draw = (bar) =>
    svg(
      "rect",
      {
        class: classes(bar.isOver && "over", !(bar.isDue ?? overlap(bar, window)) && "faint"),
        x: x(bar.start),
        width: 0.9 * (x(bar.end) - x(bar.start)),
        y: y(bar.value),
        height: 100 - y(bar.value),
      },
      svg("title", {}, bar.title ?? `${clock(bar.start)}: ${bar.value}`),
    );
  const limits = bars.map(({ start, end, limit }, i) => {
    if (limit === null || limit === undefined) return "";
    return `${limit === bars[i - 1]?.limit && start === bars[i - 1].end ? "" : `M${x(start)},${y(limit)}`}H${x(end)}`;
  });
  return [
    svg(
      "svg",
      { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": words },
      bars.map(draw),
      svg("path", { class: "limit", d: limits.join("") }),
    ),
    html("p", { class: classes("small", isOver && "alarm") }, isOver && "▲ ", words),
  ];
}
