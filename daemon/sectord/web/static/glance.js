// The top of the page: what is open now, and what changes next.

import { newShapes, opened, reasonOf } from "../views/details.js";
import { html } from "../views/dom.js";
import { MINUTE, busyness, clock, count, duration, period } from "../views/format.js";
import { greatest } from "../views/scales.js";
import { opensNewShape, useOf } from "../views/sectors.js";

/** `choose` takes the start of a window, or null to follow the present, and perhaps a tab. */
export function planCards({ windows }, { now }, choose) {
  const coming = windows.filter(({ end }) => end > now);
  const present = coming.find(({ start }) => start <= now);
  return [nowCard(present, choose), nextCard(coming, windows, now, choose)];
}

export function forecastLine({ now, forecast_issued: issued, covered_until: covered, unplanned_seconds: waited }) {
  if (issued === null) return "";
  const reach = covered > now ? ` · plan reaches ${timeUntil(covered, now)} ahead` : "";
  const plan = waited === null ? reach : ` · not planned yet, for ${duration(waited)}`;
  return `Forecast of ${clock(issued)}, ${duration(now - issued)} old${plan}`;
}

/** Counted from the minute that the clock shows, so that the clock plus this gives the time of the change. */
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
  const sign = busiest.score.isOverloaded ? "▲ " : "";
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
