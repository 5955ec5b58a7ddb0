// Load within the hour: each sector's aircraft by the minute and entries by 20 minutes, against their limits.

import { classes, html, svg } from "./dom.js";
import { MINUTE, clock, period } from "./format.js";
import { once, remark } from "./remarks.js";
import { greatest, linear, multiples } from "./scales.js";
import { byName, colourOf } from "./sectors.js";

const MEASURES = { aircraft: "Aircraft by the minute", entries: "Entries by 20 minutes" };

export function profileSheet(view) {
  const { window } = view;
  if (window.isPreview) return remark("A what-if shows its load within the hour once it is locked.");
  if (!window.score) return remark("No forecast covers this window.");
  return once(view.detail("profile"), "the counts", (profile) => profileTable(profile, view));
}

function profileTable(profile, { window, scene, sector: chosen }) {
  const x = linear([profile.start, profile.end], [0, 100]);
  const ticks = multiples([profile.start, profile.end], (profile.end - profile.start) / 3).slice(0, -1);
  const axis = () =>
    html(
      "div",
      { class: "lane" },
      ticks.map((moment) => html("span", { style: { left: `${x(moment)}%` } }, clock(moment))),
    );
  const cell = (sector, key) => {
    // One scale for all sectors, so that they can be compared.
    const top =
      1.08 * Math.max(1, ...profile.sectors.flatMap((each) => [...each[key].values, each[key].limit ?? 0]));
    return html("td", { class: key }, bars(sector[key], profile, window, x, top));
  };
  const row = (sector) =>
    html(
      "tr",
      { class: sector.name === chosen && "chosen", style: colourOf(sector.name) },
      html("th", { scope: "row" }, html("span", { class: "key" }, sector.name)),
      Object.keys(MEASURES).map((key) => cell(sector, key)),
    );
  const heads = Object.values(MEASURES).map((title) => html("th", { scope: "col" }, title, axis()));
  return [
    html(
      "table",
      { class: "profiles" },
      html("thead", {}, html("tr", {}, html("th", { scope: "col" }, "Sector"), heads)),
      html("tbody", {}, profile.sectors.toSorted(byName).map(row)),
    ),
    html(
      "p",
      { class: "muted small" },
      `The dashed line is the limit. Peaks are those of ${period(window)}, and other bars are faint.`,
      !scene.airspace.declaredSectors.length &&
        " The limit on entries is as many of this hour's flights as the load limit allows.",
    ),
  ];
}

function bars({ values, limit }, profile, window, x, top) {
  const length = (profile.end - profile.start) / values.length;
  const steps = values.map((value, i) => {
    const start = profile.start + i * length;
    const isDue = start < window.end && window.start < start + length;
    return { value, start, end: start + length, isDue, isOver: limit !== null && value > limit };
  });
  const y = linear([0, top], [100, 0]);
  const bar = (step) =>
    svg(
      "rect",
      {
        class: classes(step.isOver && "over", !step.isDue && "faint"),
        x: x(step.start),
        width: x(step.end) - x(step.start) - 0.3,
        y: y(step.value),
        height: 100 - y(step.value),
      },
      svg("title", {}, `${period(step)}: ${step.value}`),
    );
  const peak = greatest(
    steps.filter(({ isDue }) => isDue),
    ({ value }) => value,
  );
  const when = length > MINUTE ? `in ${period(peak)}` : `at ${clock(peak.start)}`;
  const words = `Peak ${peak.value} ${when}, ${limit === null ? "no limit" : `limit ${limit}`}`;
  return [
    svg(
      "svg",
      { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": words },
      steps.map(bar),
      limit !== null && svg("path", { class: "limit", d: `M0,${y(limit)}H100` }),
    ),
    html("p", { class: classes("small", peak.isOver && "alarm") }, peak.isOver && "▲ ", words),
  ];
}
