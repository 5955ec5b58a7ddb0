// The top of the page: what is open now, what changes next, and whether anything is wrong.

import { reasonOf } from "../views/details.js";
import { classes, html } from "../views/dom.js";
import { HOUR, MINUTE, clock, count, duration, load, period, sentence } from "../views/format.js";
import { greatest } from "../views/scales.js";
import { isOverLimit } from "../views/sectors.js";

/** `choose` takes the start of a window, or null to follow the present. */
export function glance({ windows, limits }, status, choose) {
  const coming = windows.filter(({ end }) => end > status.now);
  return [
    nowCard(
      coming.find(({ start }) => start <= status.now),
      limits,
      choose,
    ),
    nextCard(coming, windows, status.now, choose),
    troubleCard(troublesOf(coming, status), choose),
  ];
}

export function forecastLine({ now, forecast_issued: issued, covered_until: covered }) {
  if (issued === null) return "";
  const reach = covered > now ? ` · plan reaches ${timeUntil(covered, now)} ahead` : "";
  return `Forecast of ${clock(issued)}, ${duration(now - issued)} old${reach}`;
}

/** Counted from the minute that the clock shows, so that the two add up. */
const timeUntil = (moment, now) => duration(moment - now + (now % MINUTE));

function card(title, headline, detail, onclick) {
  return html(
    "button",
    { class: "panel card", "data-key": title, title: detail, onclick },
    html("span", { class: "muted" }, title),
    html("strong", {}, headline),
    html("span", { class: "detail" }, detail),
  );
}

function nowCard(window, limits, choose) {
  const follow = () => choose(null);
  if (!window) return card("Now", "No configuration", "Nothing is published for the present.", follow);
  const headline = `${count(window.sectors.length, "sector")} open`;
  if (!window.score) return card("Now", headline, `${period(window)} · load unknown`, follow);
  const busiest = greatest(window.sectors, ({ score }) => score.load);
  const sign = isOverLimit(busiest, limits) ? "▲ " : "";
  const peak = `${sign}busiest is ${busiest.name} at ${load(busiest.score.load, limits)}`;
  return card("Now", headline, `${period(window)} · ${peak}`, follow);
}

function nextCard(coming, windows, now, choose) {
  const next = coming.find(({ start, changes }) => start > now && changes.length);
  if (!next) {
    const detail = coming.length ? `The plan ends at ${clock(coming.at(-1).end)}.` : "There is no plan.";
    return card("Next change", "None planned", detail, () => choose(coming.at(-1)?.start ?? null));
  }
  const [before, after] = [windows[windows.indexOf(next) - 1]?.sectors.length, next.sectors.length];
  const what = before && before !== after ? `${before} → ${count(after, "sector")}` : "new boundaries";
  const headline = `${clock(next.start)}, in ${timeUntil(next.start, now)}: ${what}`;
  return card("Next change", headline, reasonOf(next), () => choose(next.start));
}

/** Worst first. Each has its words, and the start of its window if it has one. */
function troublesOf(coming, status) {
  const alarmed = new Set(status.alarms.map(({ window }) => window.start));
  const misses = coming.filter(({ start }) => !alarmed.has(start));
  return [
    ...status.alarms.map(({ message, window: { start } }) => ({
      isAlarm: true,
      text: `${clock(start)}: ${message}`,
      start,
    })),
    status.cycle?.error && { isAlarm: true, text: `planning failed: ${status.cycle.error}` },
    !status.lease_holder && { isAlarm: true, text: "no daemon is planning" },
    !(coming[0]?.start <= status.now) && { text: "no configuration is published for the present" },
    status.stale && { text: status.forecast_issued === null ? "no forecast" : "the forecast is stale" },
    status.covered_until !== null &&
      status.covered_until < status.now + HOUR && {
        text: `forecasts reach only until ${clock(status.covered_until)}`,
      },
    ...misses.flatMap(({ start, misses }) =>
      misses.map((miss) => ({ text: `${clock(start)}: ${miss}`, start })),
    ),
  ].filter(Boolean);
}

function troubleCard(troubles, choose) {
  const toneOf = (isAlarm) => (isAlarm ? "alarm" : "warning");
  const item = ({ isAlarm, text, start }, i) =>
    html(
      "button",
      {
        class: `plain ${toneOf(isAlarm)}`,
        title: text,
        "data-key": `trouble-${i}`,
        onclick: () => choose(start ?? null),
      },
      isAlarm ? "▲ " : "△ ",
      sentence(text),
    );
  return html(
    "div",
    { class: classes("panel card troubles", troubles.length && toneOf(troubles[0].isAlarm)) },
    html("span", { class: "muted" }, "Status"),
    html(
      "strong",
      {},
      troubles.length ? `${count(troubles.length, "thing")} to look at` : "✓ Nothing is wrong",
    ),
    html(
      "div",
      { class: "detail" },
      troubles.length ? troubles.map(item) : "No alarm, and the forecast is fresh.",
    ),
  );
}
