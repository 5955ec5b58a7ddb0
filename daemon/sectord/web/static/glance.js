// The top of the page: what is open now, what changes next, and whether anything is wrong.

import { newShapes, opened, reasonOf } from "../views/details.js";
import { classes, html } from "../views/dom.js";
import { HOUR, MINUTE, busyness, clock, count, duration, measure, period, sentence } from "../views/format.js";
import { greatest } from "../views/scales.js";
import { isOverLimit, opensNewShape, useOf } from "../views/sectors.js";

/** `choose` takes the start of a window, or null to follow the present, and perhaps a tab. */
export function glance({ windows }, status, choose) {
  const coming = windows.filter(({ end }) => end > status.now);
  return [
    nowCard(
      coming.find(({ start }) => start <= status.now),
      choose,
    ),
    nextCard(coming, windows, status.now, choose),
    troubleCard(troublesOf(coming, status), choose),
  ];
}

export function forecastLine({ now, forecast_issued: issued, covered_until: covered, unplanned_seconds: waited }) {
  if (issued === null) return "";
  const reach = covered > now ? ` · plan reaches ${timeUntil(covered, now)} ahead` : "";
  const plan = waited === null ? reach : ` · not planned yet, for ${duration(waited)}`;
  return `Forecast of ${clock(issued)}, ${duration(now - issued)} old${plan}`;
}

/** A stale forecast is only a warning, and so is compiling. */
export const isGrave = ({ kind }) => kind !== "stale" && kind !== "compiling";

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

function nowCard(window, choose) {
  const follow = () => choose(null);
  if (!window) return card("Now", "No configuration", "Nothing is published for the present.", follow);
  const headline = `${opened(window)} open`;
  if (!window.score) return card("Now", headline, `${period(window)} · load unknown`, follow);
  const busiest = greatest(window.sectors, useOf);
  const sign = isOverLimit(busiest) ? "▲ " : "";
  const peak = `${sign}busiest is ${busiest.name} at ${busyness(busiest.score)}`;
  return card("Now", headline, `${period(window)} · ${peak}`, follow);
}

function nextCard(coming, windows, now, choose) {
  const next = coming.find(({ start, changes }) => start > now && changes.length);
  if (!next) {
    const detail = coming.length ? `The plan ends at ${clock(coming.at(-1).end)}.` : "There is no plan.";
    return card("Next change", "None planned", detail, () => choose(coming.at(-1)?.start ?? null));
  }
  const what = changeOf(windows[windows.indexOf(next) - 1], next);
  const headline = `${clock(next.start)}, in ${timeUntil(next.start, now)}: ${what}`;
  const detail = (opensNewShape(next) ? `${newShapes(next)} · ` : "") + reasonOf(next);
  return card("Next change", headline, detail, () => choose(next.start, "briefing"));
}

function changeOf(old, next) {
  if (old?.name && next.name) return `${old.name} → ${next.name}`;
  const [before, after] = [old?.sectors.length, next.sectors.length];
  return before && before !== after ? `${before} → ${count(after, "sector")}` : "new boundaries";
}

/** Worst first. Each has its words, and the start of its window if it has one. */
function troublesOf(coming, status) {
  const alarmed = new Set(status.alarms.filter(isOfWindow).map(({ window }) => window.start));
  // A count of entries may span several windows, and is told of once.
  const told = new Set(coming.filter(({ start }) => alarmed.has(start)).flatMap(({ misses }) => misses));
  const isNew = (miss, { score }) => !score?.excess || (!told.has(miss) && told.add(miss));
  return [
    ...status.alarms.map((alarm) => ({
      isAlarm: isGrave(alarm),
      text: isOfWindow(alarm) ? `${clock(alarm.window.start)}: ${alarm.message}` : alarm.message,
      start: alarm.window.start,
    })),
    status.unplanned_seconds !== null && { text: "a new plan is under way: the sectors on show may change" },
    !(coming[0]?.start <= status.now) && { text: "no configuration is published for the present" },
    status.covered_until !== null &&
      status.covered_until < status.now + HOUR && {
        text: `forecasts reach only until ${clock(status.covered_until)}`,
      },
    ...coming
      .filter(({ start }) => !alarmed.has(start))
      .flatMap((window) =>
        missesOf(window)
          .filter((miss) => isNew(miss, window))
          .map((miss) => ({ text: `${clock(window.start)}: ${miss}`, start: window.start })),
      ),
  ].filter(Boolean);
}

const isOfWindow = ({ kind }) => ["overload", "occupancy", "order", "no_forecast"].includes(kind);

/** Loads are published ahead of the search, and so ahead of what it has to say about them. */
function missesOf({ misses, score, sectors }) {
  if (misses.length || !score) return misses;
  return sectors
    .filter(isOverLimit)
    .map(({ name, score }) => `${name} is over a limit: ${measure(score)}, ${score.occupancy} aircraft`);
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
